#pragma once

#include <vector>
#include <yuvgpu/frame.hpp>

#include "base/numbers.hpp"

namespace yuvgpu {

/// A copy of a frame, in the layout that it had.
class KeptFrame {
 public:
  explicit KeptFrame(const Frame& frame) : layout_(frame.layout()), description_(frame.description()) {
    for (int i = 0; i < layout_.buffer_count(); ++i) {
      const Bytes bytes = frame.buffer(i).first(layout_.required_bytes(i));
      buffers_[to_size(i)].assign(bytes.begin(), bytes.end());
    }
  }

  [[nodiscard]] Frame frame() const {
    const std::array<Bytes, max_planes> views{buffers_[0], buffers_[1], buffers_[2], buffers_[3]};
    return Frame(layout_, std::span(views).first(to_size(layout_.buffer_count()))).described(description_);
  }

 private:
  FrameLayout layout_;
  Description description_;
  std::array<std::vector<std::uint8_t>, max_planes> buffers_;
};

}  // namespace yuvgpu
