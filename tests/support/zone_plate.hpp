#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <yuvgpu/rgb.hpp>
#include <yuvgpu/yuv.hpp>

// Rings from black to white that grow finer outwards, until a wave is two pixels long at the left and right edges.
// Shrinking should turn the fine ones into flat grey.
namespace yuvgpu::test {

/// In YUV420, with the limited range.
inline YuvImage zone_plate(Size size) {
  YuvImage image({Format::yuv420, size});
  const MutableBytes bytes = image.mutable_frame().buffer(0);
  std::ranges::fill(bytes, 128);
  auto luma = bytes.begin();
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const double radius = std::hypot(x + 0.5 - size.width / 2.0, y + 0.5 - size.height / 2.0);
      const double wave = std::cos(std::numbers::pi * radius * radius / size.width);
      *luma++ = static_cast<std::uint8_t>(std::lround(125.5 + 109.5 * wave));
    }
  }
  return image;
}

/// The largest distance from middle grey, in 8-bit codes, wherever the plate's waves are shorter than a result pixel.
inline double pattern_left(const RgbView& shrunk, Size plate) {
  const Size size = shrunk.size();
  const double reduction = 1.0 * plate.width / size.width;
  double largest = 0;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const double radius = reduction * std::hypot(x + 0.5 - size.width / 2.0, y + 0.5 - size.height / 2.0);
      const double wavelength = plate.width / radius;
      if (wavelength < reduction) largest = std::max(largest, 255 * std::abs(shrunk.at(x, y)[1] - 0.5));
    }
  }
  return largest;
}

}  // namespace yuvgpu::test
