#pragma once

#include <map>

#include "check/fast_path.hpp"

namespace yuvgpu::check {

/// A picture that is being examined, and all that is known of it.
struct Subject {
  /// By their offset from the frame that the picture should show, which is at 0. All have one format and size.
  std::map<int, Frame> frames;
  RgbView rgb;
  Hypothesis asked;  ///< Its options are resolved.
  double tolerance;
  FastPath& fast_path;

  [[nodiscard]] const Frame& frame_of(const Hypothesis& hypothesis) const { return frames.at(hypothesis.frame_offset); }
  [[nodiscard]] const FrameLayout& layout() const { return frames.at(0).layout(); }

  void add_neighbour(int offset, const Frame& frame) {
    if (frame.layout().size() == layout().size() && frame.layout().format() == layout().format())
      frames.emplace(offset, frame);
  }

  [[nodiscard]] Measurement measure(const Hypothesis& hypothesis, ErrorMap map = ErrorMap::leave_out) const {
    return fast_path.measure(frame_of(hypothesis), rgb, hypothesis, tolerance, map);
  }
};

}  // namespace yuvgpu::check
