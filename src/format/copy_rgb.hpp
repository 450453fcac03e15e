#pragma once

#include <algorithm>
#include <yuvgpu/rgb.hpp>

#include "base/numbers.hpp"

namespace yuvgpu {

/// Both have the same format and size.
inline void copy_rows(const RgbView& from, const MutableRgbView& to) {
  for (int y = 0; y < from.size().height; ++y) std::ranges::copy(from.row(y), &to.bytes()[to_size(y) * to.stride()]);
}

}  // namespace yuvgpu
