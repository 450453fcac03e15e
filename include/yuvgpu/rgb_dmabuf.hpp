#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/format.hpp>
#include <yuvgpu/rgb.hpp>
#include <yuvgpu/unique_fd.hpp>

namespace yuvgpu {

/// An RGB picture in a DMA-BUF, for a compositor, an encoder or an NPU. It borrows the fd. One that is read-only
/// serves only where a real GPU's driver takes it.
struct RgbDmabuf {
  int fd = -1;
  RgbFormat format = RgbFormat::rgba8;
  Size size{};
  std::size_t offset = 0;
  std::size_t stride = 0;  ///< 0 for tight rows.
  std::uint64_t modifier = linear_modifier;
};

/// A DMA-BUF of the caller's own. It does not depend on whatever made it.
struct ExportedRgb {
  UniqueFd fd;
  RgbDmabuf picture;  ///< With that fd. It is linear, and its stride is never 0.
};

/// DRM's name for the same bytes: AB24 for `rgba8`, AR24 for `bgra8`, BG24, AB48 and AB4H.
YUVGPU_API std::uint32_t drm_fourcc_of(RgbFormat format);

}  // namespace yuvgpu
