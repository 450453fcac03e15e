#include <linux/dma-buf.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <sys/ioctl.h>

#include "base/fail.hpp"
#include "dmabuf/mapping.hpp"

namespace yuvgpu {
namespace {

/// Linux 6.0's request, which older headers lack.
struct ExportSyncFile {
  std::uint32_t flags;
  std::int32_t fd;
};
constexpr unsigned long export_sync_file = _IOWR(DMA_BUF_BASE, 2, ExportSyncFile);

UniqueFd merged(UniqueFd first, UniqueFd second) {
  if (!first) return second;
  sync_merge_data request{.name = "yuvgpu", .fd2 = second.get()};
  if (::ioctl(first.get(), SYNC_IOC_MERGE, &request) != 0)
    fail(ErrorCode::io, "cannot merge two fences: {}", errno_text());
  return UniqueFd(request.fence);
}

}  // namespace

UniqueFd implicit_fence_of(const DmabufFrame& frame) {
  UniqueFd fence;
  for (int buffer = 0; buffer < frame.layout().buffer_count(); ++buffer) {
    // A DMA-BUF polls as readable once its writers have finished.
    if (fence_signalled(frame.fd(buffer), 0)) continue;
    ExportSyncFile request{DMA_BUF_SYNC_READ, -1};
    if (::ioctl(frame.fd(buffer), export_sync_file, &request) != 0) return UniqueFd::duplicate(frame.fd(buffer));
    fence = merged(std::move(fence), UniqueFd(request.fd));
  }
  return fence;
}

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

void wait_until_idle(const DmabufFrame& frame) {
  for (int buffer = 0; buffer < frame.layout().buffer_count(); ++buffer) {
    pollfd request{frame.fd(buffer), POLLOUT, 0};
    while (::poll(&request, 1, -1) < 0 && errno == EINTR) {
    }
  }
}

UniqueFd pending_writes(const DmabufFrame& frame) {
  UniqueFd fence = frame.implicit_fence();
  for (; fence && !is_sync_file(fence.get()); fence = frame.implicit_fence()) fence_signalled(fence.get(), -1);
  return fence;
}

}  // namespace yuvgpu
