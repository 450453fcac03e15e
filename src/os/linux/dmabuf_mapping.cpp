#include "dmabuf/mapping.hpp"

#include <fcntl.h>
#include <linux/dma-buf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "dmabuf/whole_frame.hpp"
#include "format/plane.hpp"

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

std::size_t checked_length(const DmabufFrame& frame, int buffer) {
  const std::size_t length = length_of_dmabuf(frame.fd(buffer));
  if (!has_compressed_planes(frame)) {
    check_buffer_length(frame.layout(), buffer, length);
  } else if (frame.layout().plane(0).offset >= length) {
    refuse("the frame starts at byte {} of a buffer of {}", frame.layout().plane(0).offset, length);
  }
  return length;
}

void CpuAccess::begin(int fd, CpuUse use) {
  fd_ = fd;
  use_ = use;
  sync(fd_, DMA_BUF_SYNC_START, use_);
}

CpuAccess::~CpuAccess() { sync(fd_, DMA_BUF_SYNC_END, use_); }

MappedDmabuf::MappedDmabuf(const DmabufFrame& frame, CpuUse use) : layout_(frame.layout()) {
  for (int buffer = 0; buffer < layout_.buffer_count(); ++buffer) {
    mappings_[to_size(buffer)] = map_file(frame.fd(buffer), checked_length(frame, buffer), 0, use);
    fds_[to_size(buffer)] = UniqueFd::duplicate(frame.fd(buffer));
  }
}

Frame MappedDmabuf::begin(Access& access) const {
  std::array<Bytes, max_planes> buffers;
  const std::size_t count = to_size(layout_.buffer_count());
  for (std::size_t i = 0; i < count; ++i) {
    access[i].begin(fds_[i].get());
    buffers[i] = bytes_of(mappings_[i]);
  }
  return {layout_, std::span(buffers).first(count)};
}

MutableFrame MappedDmabuf::begin_writing(Access& access) const {
  std::array<MutableBytes, max_planes> buffers;
  const std::size_t count = to_size(layout_.buffer_count());
  for (std::size_t i = 0; i < count; ++i) {
    access[i].begin(fds_[i].get(), CpuUse::write);
    buffers[i] = {static_cast<std::uint8_t*>(mappings_[i].get()), bytes_of(mappings_[i]).size()};
  }
  return {layout_, std::span(buffers).first(count)};
}

}  // namespace yuvgpu
