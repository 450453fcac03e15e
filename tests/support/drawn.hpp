#pragma once

#include <cmath>

#include "support/screen.hpp"
#include "support/test.hpp"

// For the tests of drawing.
namespace yuvgpu::test {

inline constexpr Rgb8 cleared{255, 0, 255};

/// Compares a part of the screen with what the reference makes of draw_options().
inline void expect_shown(const RgbView& screen, const Rect& picture, const Frame& frame, const Rect& viewport,
                         const Display& display = {}) {
  expect_promise(frame, part_of(screen, picture), draw_options(frame, {viewport.width, viewport.height}, display));
}

/// The same for an unscaled frame that the adaptive deinterlacer has had this one before.
inline void expect_deinterlaced(const RgbView& screen, const Rect& picture, const Frame& frame, const Frame& earlier,
                                const Display& display = {}) {
  Options options = draw_options(frame, {picture.width, picture.height}, display);
  options.quality = Quality::exact;
  CHECK(largest_error(Reference(frame, std::array{earlier}, options), part_of(screen, picture)) <= 0.51);
}

inline double light_of_srgb(double signal) {
  return signal <= 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4);
}

inline double srgb_of_light(double light) {
  return light <= 0.0031308 ? light * 12.92 : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
}

/// The largest difference of any sample from expected_at(x, y), in 8-bit codes.
inline double distance_from(const RgbView& picture, const std::function<Rgba(int, int)>& expected_at) {
  double largest = 0;
  for (int y = 0; y < picture.size().height; ++y) {
    for (int x = 0; x < picture.size().width; ++x) {
      const Rgba expected = expected_at(x, y);
      for (std::size_t channel = 0; channel < expected.size(); ++channel)
        largest = std::max(largest, 255 * std::abs(picture.at(x, y)[channel] - expected[channel]));
    }
  }
  return largest;
}

/// Its colours stay within range, so filtering before the matrix gives what filtering after it does.
inline YuvImage smooth(Format format, Size size) {
  return painted({format, size}, [&](int channel, int x, int y) {
    return (channel == 0 ? 90 + x + y / 2 : channel == 1 ? 118 + y / 2 : 138 - x / 3) << (info(format).depth - 8);
  });
}

}  // namespace yuvgpu::test
