#pragma once

#include <string>
#include <yuvgpu/rgb.hpp>

namespace yuvgpu::io {

/// From rgb8 or grey8, at quality 95 with full chroma.
void write_jpeg(const std::string& path, const RgbView& image, Size pixel_aspect);

}  // namespace yuvgpu::io
