#include "dmabuf/mapping.hpp"

#include <fcntl.h>
#include <linux/dma-buf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/fail.hpp"
#include "base/numbers.hpp"

namespace yuvgpu {
namespace {

/// Memory that is no DMA-BUF, such as a memfd, refuses the request and needs none.
void sync(int fd, std::uint64_t stage, CpuUse use) {
  constexpr std::array<std::uint64_t, 3> directions{DMA_BUF_SYNC_READ, DMA_BUF_SYNC_RW, DMA_BUF_SYNC_WRITE};
  dma_buf_sync request{stage | directions[to_size(use)]};
  while (fd >= 0 && ::ioctl(fd, DMA_BUF_IOCTL_SYNC, &request) != 0 && (errno == EINTR || errno == EAGAIN)) {
  }
}

}  // namespace

void Unmap::operator()(void* address) const noexcept { ::munmap(address, length); }

Mapping map_file(int fd, std::size_t length, std::size_t offset, CpuUse use) {
  if (use != CpuUse::read && is_read_only(fd))
    fail(ErrorCode::unsupported, "fd {} is read-only, so the CPU cannot write it; make it with O_RDWR", fd);
  void* address = ::mmap(nullptr, length, use == CpuUse::read ? PROT_READ : PROT_READ | PROT_WRITE, MAP_SHARED, fd,
                         static_cast<off_t>(offset));
  if (address == MAP_FAILED) {
    fail(errno == ENOMEM ? ErrorCode::out_of_memory : ErrorCode::unsupported, "cannot map {} bytes of fd {}: {}",
         length, fd, errno_text());
  }
  return {address, Unmap{length}};
}

std::size_t length_of_dmabuf(int fd) {
  const off_t length = ::lseek(fd, 0, SEEK_END);
  if (length < 0) refuse("fd {} is no DMA-BUF: {}", fd, errno_text());
  ::lseek(fd, 0, SEEK_SET);
  return to_size(length);
}

bool is_read_only(int fd) {
  const int flags = ::fcntl(fd, F_GETFL);
  return flags >= 0 && (flags & O_ACCMODE) == O_RDONLY;
}

bool are_same_dmabuf(int first, int second) {
  struct stat one {};
  struct stat other {};
  return ::fstat(first, &one) == 0 && ::fstat(second, &other) == 0 && one.st_dev == other.st_dev &&
         one.st_ino == other.st_ino;
}

void CpuAccess::begin(int fd, CpuUse use) {
  fd_ = fd;
  use_ = use;
  sync(fd_, DMA_BUF_SYNC_START, use_);
}

CpuAccess::~CpuAccess() { sync(fd_, DMA_BUF_SYNC_END, use_); }

}  // namespace yuvgpu
