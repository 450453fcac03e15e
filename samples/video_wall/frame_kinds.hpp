#pragma once

#include <algorithm>
#include <utility>
#include <vector>
#include <yuvgpu/any_frame.hpp>

namespace wall {

/// The kinds of frame that a renderer has been prepared for. Cameras of the same model are of one kind.
class FrameKinds {
 public:
  [[nodiscard]] bool contains(const yuvgpu::AnyFrame& frame) const {
    return std::find(kinds_.begin(), kinds_.end(), kind_of(frame)) != kinds_.end();
  }

  void add(const yuvgpu::AnyFrame& frame) { kinds_.push_back(kind_of(frame)); }

 private:
  using Kind = std::pair<yuvgpu::FrameLayout, yuvgpu::Description>;

  static Kind kind_of(const yuvgpu::AnyFrame& frame) {
    yuvgpu::Description description = frame.description();
    description.timestamp.reset();
    description.sequence.reset();
    return {frame.layout(), description};
  }

  std::vector<Kind> kinds_;
};

}  // namespace wall
