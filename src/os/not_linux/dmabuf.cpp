// Only Linux has DMA-BUFs and their fences. Elsewhere, each call that would use one says so.
#include "dmabuf/allocate.hpp"
#include "dmabuf/mapping.hpp"
#include "os/not_linux/no_dmabufs.hpp"

namespace yuvgpu {

UniqueFd allocate_dmabuf(std::size_t /*length*/) { lack_dmabufs(ErrorCode::unavailable); }
std::size_t page_bytes() { lack_dmabufs(ErrorCode::unavailable); }

void Unmap::operator()(void* /*address*/) const noexcept {}
Mapping map_file(int /*fd*/, std::size_t /*length*/, std::size_t /*offset*/, CpuUse /*use*/) { lack_dmabufs(); }
std::size_t length_of_dmabuf(int /*fd*/) { lack_dmabufs(); }
bool is_read_only(int /*fd*/) { lack_dmabufs(); }
bool are_same_dmabuf(int /*first*/, int /*second*/) { lack_dmabufs(); }

void CpuAccess::begin(int fd, CpuUse use) {
  if (fd >= 0) lack_dmabufs();
  fd_ = fd;
  use_ = use;
}

CpuAccess::~CpuAccess() {}  // NOLINT(modernize-use-equals-default): on Linux it is not trivial.

bool fence_signalled(int fence, int /*timeout_ms*/) {
  if (fence >= 0) lack_dmabufs();
  return true;
}

bool is_sync_file(int /*fd*/) { return false; }
void wait_until_idle(const DmabufFrame& /*frame*/) { lack_dmabufs(); }
UniqueFd implicit_fence_of(const DmabufFrame& /*frame*/) { lack_dmabufs(); }
UniqueFd pending_writes(const DmabufFrame& /*frame*/) { lack_dmabufs(); }

}  // namespace yuvgpu
