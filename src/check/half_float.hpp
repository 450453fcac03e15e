#pragma once

#include <algorithm>
#include <cmath>

namespace yuvgpu::check {

/// One unit in the last place of a half float that holds this value.
inline double last_place_of_half(double value) {
  return std::ldexp(1.0, std::ilogb(std::max(std::abs(value), 0x1p-14)) - 10);
}

}  // namespace yuvgpu::check
