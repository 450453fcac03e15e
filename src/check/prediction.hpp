#pragma once

#include <cmath>
#include <yuvgpu/check/diagnose.hpp>

#include "reference/result.hpp"

// What a hypothesis says that each pixel will be.
namespace yuvgpu::check {

/// Applies the hypothesis' levels and gamma to one right value.
double with_wrong_curve(double value, const Hypothesis& hypothesis);

inline bool has_wrong_curve(const Hypothesis& hypothesis) {
  return hypothesis.gamma != Gamma::once || hypothesis.levels != Levels::right;
}

/// Applies the hypothesis' slips in colour to a right pixel.
inline Rgba with_slips(Rgba pixel, const Hypothesis& hypothesis) {
  if (hypothesis.swapped_red_blue) std::swap(pixel[0], pixel[2]);
  for (std::size_t c = 0; c < 3 && has_wrong_curve(hypothesis); ++c) pixel[c] = with_wrong_curve(pixel[c], hypothesis);
  return pixel;
}

/// Where a hypothesis' flips and shift put the pixels of the right picture.
class Movement {
 public:
  Movement(const Hypothesis& hypothesis, Size size)
      : size_(size),
        shift_(hypothesis.shift),
        transposes_(hypothesis.transposed),
        mirrors_(hypothesis.mirrored),
        inverts_(hypothesis.upside_down) {}

  // Either result may lie outside the picture.
  [[nodiscard]] Point to_theirs(Point ours) const {
    const Point moved = flipped(transposed(ours));
    return {moved.x + shift_.x, moved.y + shift_.y};
  }
  [[nodiscard]] Point to_ours(Point theirs) const {
    return transposed(flipped({theirs.x - shift_.x, theirs.y - shift_.y}));
  }

  [[nodiscard]] bool is_inside(Point pixel) const {
    return pixel.x >= 0 && pixel.y >= 0 && pixel.x < size_.width && pixel.y < size_.height;
  }

  /// The pixels of ours that their picture has.
  [[nodiscard]] Rect kept() const;

 private:
  [[nodiscard]] Point transposed(Point pixel) const { return transposes_ ? Point{pixel.y, pixel.x} : pixel; }
  [[nodiscard]] Point flipped(Point pixel) const {
    return {mirrors_ ? size_.width - 1 - pixel.x : pixel.x, inverts_ ? size_.height - 1 - pixel.y : pixel.y};
  }

  Size size_;
  Point shift_;
  bool transposes_;
  bool mirrors_;
  bool inverts_;
};

/// The whole picture that a hypothesis predicts, from the reference.
class Prediction {
 public:
  Prediction(const Frame& frame, const Hypothesis& hypothesis, RgbFormat target,
             reference::Work work = reference::Work::in_advance);
  Prediction(const Prediction&) = delete;
  Prediction& operator=(const Prediction&) = delete;

  /// At a pixel of their picture. Empty where a shift has uncovered it.
  [[nodiscard]] std::optional<Rgba> at(Point pixel) const {
    const Point from = movement_.to_ours(pixel);
    if (!movement_.is_inside(from)) return std::nullopt;
    return with_slips(before_slips(from), hypothesis_);
  }

  /// At a pixel that has not been moved.
  [[nodiscard]] Rgba before_slips(Point pixel) const { return result_.at(pixel.x, pixel.y); }

 private:
  Hypothesis hypothesis_;
  reference::Samples samples_;
  reference::Result result_;
  Movement movement_;
};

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
