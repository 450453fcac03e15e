#pragma once

#include <algorithm>
#include <cmath>
#include <yuvgpu/rgb.hpp>

namespace yuvgpu::reference {

/// Pixel `index` of a line of `from` pixels resampled to `to`: a triangle filter, widened by the reduction, with
/// pixel centres aligned. Taps outside the line are dropped.
template <class PixelAt>
Rgba resample(int index, int from, int to, PixelAt pixel_at) {
  const double ratio = static_cast<double>(from) / to;
  const double radius = std::max(ratio, 1.0);
  const double centre = (index + 0.5) * ratio - 0.5;
  const int first = std::max(static_cast<int>(std::ceil(centre - radius)), 0);
  const int last = std::min(static_cast<int>(std::floor(centre + radius)), from - 1);
  Rgba sum{};
  double total = 0;
  for (int tap = first; tap <= last; ++tap) {
    const double weight = 1 - std::abs(tap - centre) / radius;
    const Rgba pixel = pixel_at(tap);
    for (std::size_t c = 0; c < sum.size(); ++c) sum[c] += weight * pixel[c];
    total += weight;
  }
  for (double& value : sum) value /= total;
  return sum;
}

}  // namespace yuvgpu::reference
