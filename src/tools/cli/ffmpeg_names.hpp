#pragma once

#include <array>
#include <yuvgpu/options.hpp>

#include "base/numbers.hpp"

namespace yuvgpu::cli {

/// FFmpeg's name for a matrix that has been resolved.
inline const char* ffmpeg_name_of(Matrix matrix) {
  constexpr std::array names{"",      "smpte170m",         "bt709", "bt2020nc", "bt2020c", "smpte240m", "smpte170m",
                             "bt709", "chroma-derived-nc", "ycgco", "gbr"};
  return names.at(to_size(matrix));
}

}  // namespace yuvgpu::cli
