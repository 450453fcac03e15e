#pragma once

#include <cmath>
#include <yuvgpu/check/diagnose.hpp>

#include "reference/result.hpp"

// What a hypothesis says that each pixel will be.
namespace yuvgpu::check {

inline reference::Samples with_uv_swapped(reference::Samples samples) {
  std::swap(samples.codes[to_size(Channel::u)], samples.codes[to_size(Channel::v)]);
  return samples;
}

/// Applies the hypothesis' slips in colour to a right pixel.
inline Rgba with_slips(Rgba pixel, const Hypothesis& hypothesis) {
  if (hypothesis.swapped_red_blue) std::swap(pixel[0], pixel[2]);
  for (std::size_t c = 0; c < 3 && hypothesis.gamma != Gamma::once; ++c) {
    const double v = pixel[c];
    if (hypothesis.gamma == Gamma::encoded_twice) {
      pixel[c] = v <= 0.0031308 ? 12.92 * v : 1.055 * std::pow(v, 1 / 2.4) - 0.055;
    } else {
      pixel[c] = v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4);
    }
  }
  return pixel;
}

/// In 8-bit codes.
inline double error_of(double expected, double actual) {
  return std::isnan(actual) ? HUGE_VAL : 255 * std::abs(expected - actual);
}

}  // namespace yuvgpu::check
