#pragma once

#include <yuvgpu/vulkan/target.hpp>

#include "plan/plan.hpp"
#include "vulkan/scratch.hpp"

namespace yuvgpu::vulkan {

struct TargetState {
  SharedBindings bindings;
  TargetImage image{};  ///< With a null handle, the target is a buffer.
  plan::Destination destination{};
  Owned<VkImageView> view{};
  Descriptors descriptors{};
  std::array<ScratchImages, plan::max_work_groups> work{};
  ScratchBuffers before_copy{};

  [[nodiscard]] VkImageSubresourceRange range() const {
    return {VK_IMAGE_ASPECT_COLOR_BIT, image.mip_level, 1, image.array_layer, 1};
  }

  /// Throws if the declared usage does not allow a layout that the placement names.
  void check_uses(const Placement& placement) const;
};

struct Target::State : TargetState {
  explicit State(TargetState&& state) : TargetState(std::move(state)) {}
};

/// Throws for a format that is none of ours.
RgbFormat memory_order(VkFormat format);

/// The plain format of an image that holds such pixels.
VkFormat image_format(RgbFormat format);

TargetState make_target(const SharedBindings& bindings, const TargetImage& image);

/// For results that the CPU will read. The caller records the buffer's barriers.
TargetState make_buffer_target(const SharedBindings& bindings, const Buffer& buffer, RgbFormat format, Size size);

}  // namespace yuvgpu::vulkan
