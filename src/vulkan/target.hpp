#pragma once

#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/rgb_dmabuf.hpp>
#include <yuvgpu/vulkan/target.hpp>

#include "plan/plan.hpp"
#include "vulkan/work.hpp"

namespace yuvgpu::vulkan {

/// Images or buffers that a plan writes.
struct TargetState {
  SharedBindings bindings;
  plan::Destination destination{};
  TargetImage image{};                      ///< As the host declared it, for RGB.
  FixedList<VkImage, max_planes> images{};  ///< That one, or one for each plane of YUV.
  FixedList<VkBuffer, max_planes> buffers{};
  bool is_imported = false;  ///< The buffers or the image are DMA-BUFs.
  Image imported_image{};
  Buffer imported_buffer{};
  Owned<VkImageView> view{};
  Descriptors descriptors{};
  std::unique_ptr<TargetMemory> memory = std::make_unique<TargetMemory>();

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

/// The mode is `dmabuf_buffer`, which takes any linear picture, or `dmabuf_image`.
TargetState import_target(const SharedBindings& bindings, const RgbDmabuf& picture, ImportMode mode);

/// For results that the CPU will read.
TargetState make_buffer_target(const SharedBindings& bindings, const Buffer& buffer, RgbFormat format, Size size);

}  // namespace yuvgpu::vulkan
