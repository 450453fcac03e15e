#pragma once

#include <yuvgpu/rgb.hpp>

#include "plan/source.hpp"

// Plans the conversion of RGB to YUV. Its one kernel writes planes in buffers; images are filled by a copy from those.
namespace yuvgpu::plan {

/// What a backend has made of the host's picture.
struct RgbSource {
  Size size{};
  RgbFormat format{};  ///< As the shader fetches it.
  bool decodes_srgb = false;
};

/// The planes as the kernel writes them. Throws ErrorCode::unsupported, and names the format, if it cannot.
Source yuv_planes(const FrameLayout& layout, const KernelSettings& settings);

/// A layout for the same picture in one buffer of ours, whose rows suit both the kernel and a copy to images.
FrameLayout working_layout(Format format, Size size);

/// The bytes of a buffer that the kernel may touch, which are whole words.
std::size_t bound_bytes(const FrameLayout& layout, int buffer);

/// Throws unless the options and sizes fit.
Pass plan_to_yuv(const RgbSource& source, const Source& planes, const Options& options, const KernelSettings& settings);

}  // namespace yuvgpu::plan
