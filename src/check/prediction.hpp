#pragma once

#include <cmath>
#include <yuvgpu/check/diagnose.hpp>

#include "reference/deinterlace.hpp"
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

/// The whole picture that a hypothesis predicts.
class Prediction {
 public:
  Prediction(const Frame& frame, const Hypothesis& hypothesis, RgbFormat target)
      : Prediction(reference::read_samples(frame, hypothesis.options), hypothesis, target) {}

  /// The samples are woven as the hypothesis says.
  Prediction(reference::Samples samples, const Hypothesis& hypothesis, RgbFormat target)
      : hypothesis_(hypothesis),
        samples_(as_misread(std::move(samples), hypothesis)),
        result_(samples_, hypothesis.options, target) {}
  Prediction(const Prediction&) = delete;
  Prediction& operator=(const Prediction&) = delete;

  /// Empty where a shift has uncovered the pixel.
  [[nodiscard]] std::optional<Rgba> at(Point pixel) const {
    const Size size = result_.size();
    const Point from{pixel.x - hypothesis_.shift.x, pixel.y - hypothesis_.shift.y};
    if (from.x < 0 || from.y < 0 || from.x >= size.width || from.y >= size.height) return std::nullopt;
    return with_slips(result_.at(from.x, hypothesis_.upside_down ? size.height - 1 - from.y : from.y), hypothesis_);
  }

 private:
  static reference::Samples as_misread(reference::Samples samples, const Hypothesis& hypothesis) {
    samples.chroma_offset = {hypothesis.chroma_right, hypothesis.chroma_down};
    return hypothesis.swapped_uv ? with_uv_swapped(std::move(samples)) : samples;
  }

  Hypothesis hypothesis_;
  reference::Samples samples_;
  reference::Result result_;
};

/// Counts a bad pixel, or a block of them that one sample stands for.
inline void add_bad(Comparison& comparison, const Rect& pixels) {
  Rect& box = comparison.bad_box;
  if (comparison.bad_pixels++ == 0) box = pixels;
  const Point end{std::max(box.x + box.width, pixels.x + pixels.width),
                  std::max(box.y + box.height, pixels.y + pixels.height)};
  box.x = std::min(box.x, pixels.x);
  box.y = std::min(box.y, pixels.y);
  box.width = end.x - box.x;
  box.height = end.y - box.y;
}

/// compare_hypothesis(), with a tolerance.
Comparison compare_within(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance);

/// In 8-bit codes.
inline double error_of(double expected, double actual) {
  return std::isnan(actual) ? HUGE_VAL : 255 * std::abs(expected - actual);
}

/// The largest of red, green and blue.
inline double error_of(const Rgba& expected, const Rgba& actual) {
  return std::max(
      {error_of(expected[0], actual[0]), error_of(expected[1], actual[1]), error_of(expected[2], actual[2])});
}

}  // namespace yuvgpu::check
