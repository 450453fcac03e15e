#pragma once

#include <vector>
#include <yuvgpu/check/diagnose.hpp>

#include "format/extent.hpp"

// A comparison with a hypothesis, and the further figures that a gate and a diagnosis need.
namespace yuvgpu::check {

enum class ErrorMap { leave_out, keep };

struct Measurement {
  Comparison comparison{};
  std::size_t samples = 0;
  std::size_t bad_samples = 0;
  std::vector<Point> worst_in_rows{};  ///< One for each row that has a bad pixel.
  /// If it is kept: each pixel's largest error in red, green and blue, rounded up to a whole code, or 0 if that is
  /// within the tolerance.
  std::vector<std::uint8_t> error_map{};
};

/// Throws ErrorCode::invalid_argument if the RGB is not the size of the result.
void check_result_size(const Frame& frame, const RgbView& rgb, const Options& options);

/// 4 if both carry alpha, and otherwise 3.
std::size_t counted_channels(const Frame& frame, const RgbView& rgb);

/// With the reference alone.
Measurement measure(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance,
                    ErrorMap map = ErrorMap::leave_out);

/// As the public function, for a hypothesis.
RgbImage heat_map_of(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance);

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

}  // namespace yuvgpu::check
