#include <fcntl.h>
#include <unistd.h>

#include <yuvgpu/unique_fd.hpp>

#include "base/fail.hpp"

namespace yuvgpu {

UniqueFd& UniqueFd::operator=(UniqueFd&& other) noexcept {
  const UniqueFd old(std::exchange(fd_, other.release()));
  return *this;
}

UniqueFd::~UniqueFd() {
  if (fd_ >= 0) ::close(fd_);
}

UniqueFd UniqueFd::duplicate(int fd) {
  UniqueFd copy(::fcntl(fd, F_DUPFD_CLOEXEC, 0));
  if (!copy) {
    fail(errno == EBADF ? ErrorCode::invalid_argument : ErrorCode::io, "cannot duplicate fd {}: {}", fd, errno_text());
  }
  return copy;
}

}  // namespace yuvgpu
