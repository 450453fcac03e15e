#pragma once

#include <cstddef>
#include <yuvgpu/unique_fd.hpp>

namespace yuvgpu {

/// A DMA-BUF from the system heap or from udmabuf, of at least this length. Throws ErrorCode::unavailable, with the
/// reasons, if the machine can make none.
UniqueFd allocate_dmabuf(std::size_t length);

std::size_t page_bytes();

}  // namespace yuvgpu
