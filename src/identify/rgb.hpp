#pragma once

#include <yuvgpu/frame.hpp>

namespace yuvgpu::identify {

/// Whether the bytes are packed RGB, with three or four bytes to a pixel.
///
/// Red, green and blue rise and fall together, since all three follow the brightness. In YUV only luma does.
bool looks_like_rgb(Bytes head);

}  // namespace yuvgpu::identify
