#pragma once

#include <yuvgpu/rgb.hpp>

#include "tools/common/input_file.hpp"

namespace yuvgpu::io {

inline constexpr std::string_view png_magic = "\x89PNG";

/// From rgba8, rgb8 or rgba16 in tight rows. The values are stored as they are.
void write_png(const std::string& path, const RgbView& image, Size pixel_aspect = {1, 1});

/// As rgba8, or rgba16 if the file has 16 bits. Throws ErrorCode::bad_input if it is broken or not of this size.
RgbImage read_png(InputFile& file, std::optional<Size> size);

}  // namespace yuvgpu::io
