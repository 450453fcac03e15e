#pragma once

#include <yuvgpu/rgb.hpp>

#include "plan/plan.hpp"

// Plans the conversion of RGB to YUV. Its one kernel writes planes in buffers; images are filled by a copy from those.
namespace yuvgpu::plan {

/// What a backend has made of the host's picture.
struct RgbSource {
  Size size{};
  RgbFormat format{};  ///< As the shader fetches it.
  bool decodes_srgb = false;
};

/// Where YUV goes.
struct YuvDestination {
  Source planes;                     ///< In buffers, as the kernel writes them.
  std::optional<Source> textures{};  ///< If these are the target, the planes are in the plan's buffer.
};

// Both throw ErrorCode::unsupported, and name the format, if the kernel cannot write it.
YuvDestination yuv_buffers(const FrameLayout& layout, const KernelSettings& settings);
YuvDestination yuv_textures(const Source& textures, const KernelSettings& settings);

/// A layout for the same picture in one buffer of ours, whose rows suit both the kernel and a copy to images.
FrameLayout working_layout(Format format, Size size);

/// The bytes of a buffer that the kernel may touch, which are whole words.
std::size_t bound_bytes(const FrameLayout& layout, int buffer);

/// Throws unless the options and sizes fit.
Plan plan_to_yuv(const RgbSource& source, const YuvDestination& destination, const Options& options,
                 const KernelSettings& settings);

}  // namespace yuvgpu::plan
