#pragma once

#include <yuvgpu/export.h>

#include <utility>

namespace yuvgpu {

/// Owns a file descriptor, or none (-1).
class YUVGPU_API UniqueFd {
 public:
  UniqueFd() = default;
  explicit UniqueFd(int fd) noexcept : fd_(fd) {}
  UniqueFd(UniqueFd&& other) noexcept : fd_(other.release()) {}
  UniqueFd& operator=(UniqueFd&& other) noexcept;
  ~UniqueFd();

  /// Another descriptor for the same file, closed on exec.
  static UniqueFd duplicate(int fd);

  [[nodiscard]] int get() const noexcept { return fd_; }
  int release() noexcept { return std::exchange(fd_, -1); }
  explicit operator bool() const noexcept { return fd_ >= 0; }

 private:
  int fd_ = -1;
};

}  // namespace yuvgpu
