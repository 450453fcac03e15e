#pragma once

#include <deque>

#include "vulkan/descriptors.hpp"

// Working memory that one step fills for the next. Frames in flight may still use it when it proves too small, so it is
// kept, and more is added that is at least half as large again.
namespace yuvgpu::vulkan {

/// For a result that is then copied to the target.
class ScratchBuffers {
 public:
  struct Generation {
    Buffer buffer;
    Descriptors as_destination;
  };

  const Generation& at_least(const Bindings& bindings, std::size_t bytes);

  /// For a buffer that is written in another way than as RGB, and is large enough for good.
  void add(Generation made) { generations_.push_back(std::move(made)); }

 private:
  std::deque<Generation> generations_;
};

/// One group of a plan's work images. They are written and sampled in the GENERAL layout.
class ScratchImages {
 public:
  struct Generation {
    plan::WorkGroup made;
    std::array<Image, max_planes> images;
    std::array<Descriptors, max_planes> as_destinations;
    Descriptors as_source;
  };

  const Generation& at_least(const Bindings& bindings, const plan::WorkGroup& needed);

 private:
  std::deque<Generation> generations_;
};

}  // namespace yuvgpu::vulkan
