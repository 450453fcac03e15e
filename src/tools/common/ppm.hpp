#pragma once

#include <yuvgpu/rgb.hpp>

#include "io/input_file.hpp"

namespace yuvgpu::io {

/// From rgb8, grey8 or rgba16 in tight rows.
void write_ppm(const std::string& path, const RgbView& image);

/// Whether a binary PPM's header comes next.
bool starts_with_ppm(InputFile& file);

/// As rgb8, or rgba16 if its largest value is not 255. Throws ErrorCode::bad_input if it is broken or not of this size.
RgbImage read_ppm(InputFile& file, std::optional<Size> size);

}  // namespace yuvgpu::io
