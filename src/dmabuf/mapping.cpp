#include "dmabuf/mapping.hpp"

#include <linux/dma-buf.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "format/plane.hpp"

namespace yuvgpu {
namespace {

/// Memory that is no DMA-BUF, such as a memfd, refuses the request and needs none.
void sync(int fd, std::uint64_t stage, CpuUse use) {
  dma_buf_sync request{stage | (use == CpuUse::read ? DMA_BUF_SYNC_READ : DMA_BUF_SYNC_RW)};
  while (fd >= 0 && ::ioctl(fd, DMA_BUF_IOCTL_SYNC, &request) != 0 && (errno == EINTR || errno == EAGAIN)) {
  }
}

}  // namespace

void Unmap::operator()(void* address) const noexcept { ::munmap(address, length); }

Mapping map_file(int fd, std::size_t length, std::size_t offset, CpuUse use) {
  void* address = ::mmap(nullptr, length, use == CpuUse::read ? PROT_READ : PROT_READ | PROT_WRITE, MAP_SHARED, fd,
                         static_cast<off_t>(offset));
  if (address == MAP_FAILED) {
    fail(errno == ENOMEM ? ErrorCode::out_of_memory : ErrorCode::unsupported, "cannot map {} bytes of fd {}: {}",
         length, fd, errno_text());
  }
  return {address, Unmap{length}};
}

std::size_t checked_length(const DmabufFrame& frame, int buffer) {
  const off_t length = ::lseek(frame.fd(buffer), 0, SEEK_END);
  if (length < 0) refuse("fd {} of buffer {} is no DMA-BUF: {}", frame.fd(buffer), buffer, errno_text());
  ::lseek(frame.fd(buffer), 0, SEEK_SET);
  check_buffer_length(frame.layout(), buffer, to_size(length));
  return to_size(length);
}

void CpuAccess::begin(int fd, CpuUse use) {
  fd_ = fd;
  use_ = use;
  sync(fd_, DMA_BUF_SYNC_START, use_);
}

CpuAccess::~CpuAccess() { sync(fd_, DMA_BUF_SYNC_END, use_); }

bool fence_signalled(int fence, int timeout_ms) {
  if (fence < 0) return true;
  pollfd request{fence, POLLIN, 0};
  int ready = 0;
  do {
    ready = ::poll(&request, 1, timeout_ms);
  } while (ready < 0 && errno == EINTR);
  if (ready < 0 || (request.revents & (POLLNVAL | POLLERR)) != 0) refuse("fd {} is no usable sync_file", fence);
  return ready > 0;
}

bool is_sync_file(int fd) {
  sync_file_info info{};
  return ::ioctl(fd, SYNC_IOC_FILE_INFO, &info) == 0;
}

MappedDmabuf::MappedDmabuf(const DmabufFrame& frame) : layout_(frame.layout()) {
  for (int buffer = 0; buffer < layout_.buffer_count(); ++buffer) {
    mappings_[to_size(buffer)] = map_file(frame.fd(buffer), checked_length(frame, buffer));
    fds_[to_size(buffer)] = UniqueFd::duplicate(frame.fd(buffer));
  }
}

}  // namespace yuvgpu
