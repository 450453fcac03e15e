#pragma once

#include <memory>

#include "base/fail.hpp"

namespace yuvgpu::detail {

/// The library's own way into the public classes that hide their state.
struct Access {
  template <class Public>
  static auto& state(const Public& object) {
    if (!object.state_) refuse("the object is empty: it was moved from");
    return *object.state_;
  }

  /// Of a DmabufFrame.
  template <class Public>
  static const auto& compressed_planes(const Public& frame) {
    return frame.compressed_planes_;
  }

  template <class Public, class... Args>
  static Public make(Args&&... args) {
    return Public(std::make_unique<typename Public::State>(std::forward<Args>(args)...));
  }
};

}  // namespace yuvgpu::detail
