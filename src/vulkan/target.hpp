#pragma once

#include <yuvgpu/vulkan/target.hpp>

#include "kernel/plan.hpp"
#include "vulkan/descriptors.hpp"
#include "vulkan/memory.hpp"

namespace yuvgpu::vulkan {

/// A buffer that one pass fills for the next. Frames in flight may still use it when it proves too small, so it is
/// kept and another at least twice its size is added.
class Scratch {
 public:
  struct Generation {
    Buffer buffer;
    Descriptors as_source;
    Descriptors as_destination;
  };

  const Generation& at_least(const Bindings& bindings, std::size_t bytes, const char* what);

 private:
  std::vector<Generation> generations_;
};

struct TargetState {
  SharedBindings bindings;
  TargetImage image{};  ///< With a null handle, the target is a buffer.
  kernel::Store store{};
  RgbFormat format{};
  Owned<VkImageView> view{};
  Descriptors descriptors{};
  Scratch between_passes{};
  Scratch before_copy{};

  [[nodiscard]] VkImageSubresourceRange range() const {
    return {VK_IMAGE_ASPECT_COLOR_BIT, image.mip_level, 1, image.array_layer, 1};
  }

  /// Throws if the declared usage does not allow a layout that the placement names.
  void check_uses(const Placement& placement) const;
};

struct Target::State : TargetState {
  explicit State(TargetState&& state) : TargetState(std::move(state)) {}
};

TargetState make_target(const SharedBindings& bindings, const TargetImage& image);

/// For results that the CPU will read. The caller records the buffer's barriers.
TargetState make_buffer_target(const SharedBindings& bindings, const Buffer& buffer, RgbFormat format, Size size);

}  // namespace yuvgpu::vulkan
