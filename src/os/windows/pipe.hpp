#pragma once

#include "os/file.hpp"
#include "os/windows/win32.hpp"

// Windows cannot wait for a pipe or a console with a time limit. So another thread makes the call that blocks, and ours
// waits for that thread.
namespace yuvgpu::os {

/// Each makes one call, and blocks for as long as that does.
Transfer read_blocking(HANDLE handle, std::uint8_t* out, std::size_t count);
Transfer write_blocking(HANDLE handle, Bytes bytes);

/// As File::write().
Transfer write_to_pipe(const SharedHandle& pipe, Bytes bytes);

/// Reads a little ahead of its owner.
class PipeReader {
 public:
  explicit PipeReader(SharedHandle pipe);
  PipeReader(const PipeReader&) = delete;
  PipeReader& operator=(const PipeReader&) = delete;
  ~PipeReader();

  // As File's.
  [[nodiscard]] bool wait_until_readable(int timeout_ms) const;
  Transfer read(std::uint8_t* out, std::size_t count);

 private:
  struct Shared;
  std::shared_ptr<Shared> shared_;
};

}  // namespace yuvgpu::os
