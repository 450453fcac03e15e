#include "dmabuf/allocate.hpp"

#include <fcntl.h>
#include <linux/dma-heap.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/numbers.hpp"

namespace yuvgpu {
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
  length = round_up(length, page_bytes());
  int heap_error = 0;
  int udmabuf_error = 0;
  if (UniqueFd fd = from_heap(length, heap_error)) return fd;
  if (UniqueFd fd = from_udmabuf(length, udmabuf_error)) return fd;
  fail(ErrorCode::unavailable, "this machine makes no DMA-BUF (/dev/dma_heap/system: {}; /dev/udmabuf: {})",
       errno_text(heap_error), errno_text(udmabuf_error));
}

std::size_t page_bytes() { return to_size(::sysconf(_SC_PAGESIZE)); }

}  // namespace yuvgpu
