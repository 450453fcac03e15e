// On Windows, a file descriptor is one of the C library's.
#include <io.h>

#include <yuvgpu/unique_fd.hpp>

#include "os/not_linux/no_dmabufs.hpp"

namespace yuvgpu {

UniqueFd& UniqueFd::operator=(UniqueFd&& other) noexcept {
  const UniqueFd old(std::exchange(fd_, other.release()));
  return *this;
}

UniqueFd::~UniqueFd() {
  if (fd_ >= 0) ::_close(fd_);
}

// The library duplicates only DMA-BUFs and fences. Windows' C library would end the process for a wrong number.
UniqueFd UniqueFd::duplicate(int /*fd*/) { lack_dmabufs(); }

}  // namespace yuvgpu
