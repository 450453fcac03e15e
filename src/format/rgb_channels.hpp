#pragma once

#include <algorithm>
#include <yuvgpu/rgb.hpp>

// Which channels each RGB format has.
namespace yuvgpu {

constexpr std::size_t channel_count(RgbFormat format) {
  if (format == RgbFormat::grey8) return 1;
  return format == RgbFormat::rgb8 || format == RgbFormat::bgr8 ? 3 : 4;
}

constexpr bool stores_alpha(RgbFormat format) { return channel_count(format) == 4; }
constexpr bool stores_blue_first(RgbFormat format) { return format == RgbFormat::bgra8 || format == RgbFormat::bgr8; }

/// The format with four channels that starts with the same ones.
constexpr RgbFormat with_four_channels(RgbFormat format) {
  if (stores_alpha(format)) return format;
  return stores_blue_first(format) ? RgbFormat::bgra8 : RgbFormat::rgba8;
}

/// The shares of R', G' and B' in grey. They are BT.601's for any source, as in OpenCV and Pillow.
inline constexpr std::array<double, 3> grey_weights{0.299, 0.587, 0.114};

constexpr double grey_of(const Rgba& colour) {
  double grey = 0;
  for (std::size_t c = 0; c < grey_weights.size(); ++c) grey += grey_weights[c] * std::clamp(colour[c], 0.0, 1.0);
  return grey;
}

}  // namespace yuvgpu
