#pragma once

#include <yuvgpu/dmabuf.hpp>

// What a driver is told of a frame that it imports as one image.
namespace yuvgpu {

/// The format with the same samples as frames of this DRM fourcc, which may be one that is only ever compressed.
std::optional<Format> format_with_samples_of(std::uint32_t drm_fourcc);

/// Whether its planes in memory are not those of its layout.
bool has_compressed_planes(const DmabufFrame& frame);

/// Throws ErrorCode::unsupported if DRM cannot describe the frame as YUV.
detail::DrmPlanes drm_planes_of(const DmabufFrame& frame);

/// The nearest to a frame's description that drivers understand. These become a part of the image.
struct ColourHints {
  Matrix matrix = Matrix::bt601;  ///< Or `bt709` or `bt2020`.
  Range range = Range::limited;
  bool is_cosited_across = false;  ///< Otherwise chroma lies midway between pixels.
  bool is_cosited_down = false;
  bool operator==(const ColourHints&) const = default;
};

ColourHints colour_hints_for(const DmabufFrame& frame);

}  // namespace yuvgpu
