#pragma once

#include <algorithm>
#include <yuvgpu/options.hpp>

// The figures of scaling that docs/colour.md gives. Each user derives its own arithmetic from them.
namespace yuvgpu {

/// A result pixel whose centre lies on the edge between two source pixels belongs to the later one. This much is added
/// to each centre, so that rounding errors do not decide that.
inline constexpr double edge_margin = 0x1p-17;

/// Where a result pixel's alpha is no more than this, colour that was weighted by alpha is black.
inline constexpr double least_alpha = 0x1p-16;

/// How far the scaler's kernel reaches on each side, in source pixels, before it is widened.
constexpr double kernel_radius(Scaler scaler) {
  switch (scaler) {
    case Scaler::nearest: return 0.5;
    case Scaler::bicubic: return 2;
    case Scaler::lanczos: return 3;
    default: return 1;
  }
}

constexpr Region whole_region(Size size) {
  return {0, 0, static_cast<double>(size.width), static_cast<double>(size.height)};
}

/// The largest region in the middle of this one that has this ratio of width to height.
constexpr Region central_region(const Region& region, double ratio) {
  const double width = std::min(region.width, region.height * ratio);
  const double height = std::min(region.height, region.width / ratio);
  return {region.x + (region.width - width) / 2, region.y + (region.height - height) / 2, width, height};
}

constexpr bool is_sideways(Rotation rotation) { return rotation == Rotation::cw90 || rotation == Rotation::cw270; }

}  // namespace yuvgpu
