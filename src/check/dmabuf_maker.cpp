#include "check/dmabuf_maker.hpp"

#include <fcntl.h>
#include <linux/dma-heap.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

#include "base/numbers.hpp"
#include "dmabuf/mapping.hpp"

namespace yuvgpu::check {
namespace {

/// Each gives a descriptor, or else sets `error`.
UniqueFd from_heap(std::size_t length, int& error) {
  const UniqueFd heap(::open("/dev/dma_heap/system", O_RDONLY | O_CLOEXEC));
  dma_heap_allocation_data request{.len = length, .fd_flags = O_RDWR | O_CLOEXEC};
  const bool made = heap && ::ioctl(heap.get(), DMA_HEAP_IOCTL_ALLOC, &request) == 0;
  error = errno;
  return UniqueFd(made ? static_cast<int>(request.fd) : -1);
}

UniqueFd from_udmabuf(std::size_t length, int& error) {
  const UniqueFd memory(::memfd_create("yuvgpu", MFD_CLOEXEC | MFD_ALLOW_SEALING));
  const bool sealed = memory && ::ftruncate(memory.get(), static_cast<off_t>(length)) == 0 &&
                      ::fcntl(memory.get(), F_ADD_SEALS, F_SEAL_SHRINK) == 0;
  const UniqueFd device(sealed ? ::open("/dev/udmabuf", O_RDWR | O_CLOEXEC) : -1);
  udmabuf_create request{static_cast<std::uint32_t>(memory.get()), UDMABUF_FLAGS_CLOEXEC, 0, length};
  UniqueFd made(device ? ::ioctl(device.get(), UDMABUF_CREATE, &request) : -1);
  error = errno;
  return made;
}

}  // namespace

UniqueFd allocate_dmabuf(std::size_t length) {
  length = round_up(length, to_size(::sysconf(_SC_PAGESIZE)));
  int heap_error = 0;
  int udmabuf_error = 0;
  if (UniqueFd fd = from_heap(length, heap_error)) return fd;
  if (UniqueFd fd = from_udmabuf(length, udmabuf_error)) return fd;
  fail(ErrorCode::unavailable, "this machine makes no DMA-BUF (/dev/dma_heap/system: {}; /dev/udmabuf: {})",
       errno_text(heap_error), errno_text(udmabuf_error));
}

DmabufCopy::DmabufCopy(const Frame& frame, std::size_t spare, UniqueFd (*allocate)(std::size_t))
    : layout_(frame.layout()) {
  for (int buffer = 0; buffer < layout_.buffer_count(); ++buffer)
    fds_.push_back(allocate(frame.buffer(buffer).size() + spare));
  write(frame);
}

void DmabufCopy::write(const Frame& frame) {
  for (int buffer = 0; buffer < layout_.buffer_count(); ++buffer) {
    const int fd = fds_[to_size(buffer)].get();
    const Bytes bytes = frame.buffer(buffer);
    const Mapping mapping = map_file(fd, bytes.size(), 0, CpuUse::write);
    CpuAccess access;
    access.begin(fd, CpuUse::write);
    std::memcpy(mapping.get(), bytes.data(), bytes.size());
  }
}

DmabufFrame DmabufCopy::frame() const {
  std::array<int, max_planes> fds{};
  for (std::size_t i = 0; i < fds_.size(); ++i) fds[i] = fds_[i].get();
  return {layout_, std::span(fds).first(fds_.size())};
}

}  // namespace yuvgpu::check
