#pragma once

#include <string>
#include <yuvgpu/rgb.hpp>

#include "base/fixed_list.hpp"
#include "plan/source.hpp"

namespace yuvgpu::picture {

/// The CPU's view of a grid of pixels across a frame, to compare with what a GPU reads there. All values are in 8-bit
/// codes.
class SpotCheck {
 public:
  /// `source` is how the GPU sees the same frame.
  SpotCheck(const Frame& frame, const plan::Source& source);

  /// Whether there is so little detail that a frame which is read from the wrong place could pass.
  [[nodiscard]] bool is_flat() const;

  /// Whether a GPU that still showed the earlier frame would fail.
  [[nodiscard]] bool differs_from(const SpotCheck& earlier) const;

  /// These convert just the grid, to rgba16f, with nothing clamped or blended.
  [[nodiscard]] Options options() const;

  /// Describes the first sample of such a result that is wrong. Empty if none is.
  [[nodiscard]] std::string find_fault(const RgbView& result) const;

 private:
  static constexpr int most_along_a_side = 16;

  struct Line {
    int first;
    int step;
    int count;
  };

  /// What the GPU may give for one sample.
  struct Bounds {
    double low = 0;
    double high = 0;
  };

  struct Spot {
    Point pixel;
    Point in_result;
    std::array<Bounds, 4> channels{};
  };

  static Line line_across(int pixels);
  static Bounds bounds_of(const Frame& frame, Channel channel, Point pixel, bool is_whole);
  static bool may_be_clamped(const Spot& spot, const plan::Source& source);

  Line across_;
  Line down_;
  double tolerance_;
  FixedList<Spot, to_size(most_along_a_side) * most_along_a_side> spots_;
};

}  // namespace yuvgpu::picture
