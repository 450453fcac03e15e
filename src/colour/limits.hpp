#pragma once

#include <cmath>
#include <yuvgpu/geometry.hpp>

#include "base/fail.hpp"

// Checks of the real numbers in Options and Display.
namespace yuvgpu {

inline void check_number(double value, const char* what, double least, double most) {
  if (!std::isfinite(value)) refuse("{} is {}, which is not a finite number", what, value);
  if (value < least || value > most) refuse("{} is {}, and must be from {} to {}", what, value, least, most);
}

inline void check_region(const Region& region) {
  // The shaders count pixels in 32 bits.
  constexpr double furthest = 1e6;
  check_number(region.x, "the region's x", -furthest, furthest);
  check_number(region.y, "the region's y", -furthest, furthest);
  if (region.width <= 0 || region.height <= 0)
    refuse("the region is {}x{}, and so has no area", region.width, region.height);
  check_number(region.width, "the region's width", 0, furthest);
  check_number(region.height, "the region's height", 0, furthest);
}

/// For Options or a Display.
template <class Asked>
void check_adjustments(const Asked& asked) {
  // At this gain, one code of 8 bits covers the whole range.
  constexpr double strongest = 256;
  check_number(asked.brightness, "the brightness", -strongest, strongest);
  check_number(asked.contrast, "the contrast", -strongest, strongest);
  check_number(asked.saturation, "the saturation", -strongest, strongest);
  check_number(asked.opacity, "the opacity", 0, 1);
}

}  // namespace yuvgpu
