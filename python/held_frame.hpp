#pragma once

#include <memory>
#include <optional>
#include <yuvgpu/any_frame.hpp>

#include "format/kept_frame.hpp"

namespace yuvgpu::python {

/// A frame, and whatever keeps its pixels alive. To Python it is `Frame`.
struct HeldFrame {
  AnyFrame frame;
  std::shared_ptr<const void> owner{};  ///< Empty if `frame` owns them itself.
  std::size_t number = 0;               ///< In its source.

  static HeldFrame copy_of(const Frame& frame, std::size_t number) {
    const auto kept = std::make_shared<const KeptFrame>(frame);
    return {kept->frame(), kept, number};
  }

  [[nodiscard]] Size size() const { return frame.layout().size(); }

  /// For a frame that has an `owner`.
  [[nodiscard]] HeldFrame described(const Description& description) const {
    return {frame.frame().described(description), owner, number};
  }
};

}  // namespace yuvgpu::python
