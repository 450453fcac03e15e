#pragma once

#include <vector>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

// Scaling along one axis, as docs/colour.md defines it.
namespace yuvgpu::reference {

/// The source pixels that one result pixel is made of. There are none if its centre is outside the picture.
struct Taps {
  int first = 0;
  std::vector<double> weights{};  ///< They add up to 1.

  template <class PixelAt>
  [[nodiscard]] Rgba sum(PixelAt pixel_at) const {
    Rgba result{};
    int tap = first;
    for (const double weight : weights) {
      const Rgba& pixel = pixel_at(tap++);
      for (std::size_t c = 0; c < result.size(); ++c) result[c] += weight * pixel[c];
    }
    return result;
  }
};

struct ScaledAxis {
  int source_pixels;
  double region_start;
  double region_length;
  int result_pixels;
};

/// The taps of each result pixel.
std::vector<Taps> scaling_taps(const ScaledAxis& axis, Scaler scaler, bool antialias);

}  // namespace yuvgpu::reference
