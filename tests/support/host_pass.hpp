#pragma once

#include <functional>
#include <yuvgpu/vulkan/renderer.hpp>

#include "support/vulkan_rig.hpp"

namespace yuvgpu::test {

struct PassOptions {
  Size size{96, 64};
  VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
  bool dynamic_rendering = false;  ///< In place of a VkRenderPass.
  VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
  VkFormat depth_format = VK_FORMAT_UNDEFINED;
  bool has_second_colour = false;  ///< Of half floats.
  bool in_second_subpass = false;

  /// What the device must be made with.
  [[nodiscard]] vulkan::MoreExtensions extensions() const;
  [[nodiscard]] VkPhysicalDeviceFeatures features() const {
    return {.independentBlend = has_second_colour ? VK_TRUE : VK_FALSE};
  }
};

/// A host's render pass with its attachments, which it clears to opaque magenta.
class HostPass {
 public:
  HostPass(const VulkanHost& rig, const PassOptions& options);

  [[nodiscard]] vulkan::DrawPass described() const;

  /// Records the pass around inside(), and leaves each result in TRANSFER_SRC_OPTIMAL.
  void record(VkCommandBuffer commands, const std::function<void()>& inside) const;

  /// A colour attachment, or the image that it is resolved into.
  [[nodiscard]] const HostImage& result(std::size_t colour = 0) const;

 private:
  struct Attachment {
    HostImage image;
    vulkan::Owned<VkImageView> view;
    VkImageSubresourceRange range;
    VkImageLayout layout;
    VkSampleCountFlagBits samples;
  };

  void add_attachment(VkFormat format, VkSampleCountFlagBits samples);
  void make_render_pass();
  void begin_render_pass(VkCommandBuffer commands) const;
  void begin_rendering(VkCommandBuffer commands) const;
  [[nodiscard]] bool resolves() const { return options_.samples != VK_SAMPLE_COUNT_1_BIT; }
  [[nodiscard]] bool has_depth() const { return options_.depth_format != VK_FORMAT_UNDEFINED; }
  [[nodiscard]] VkRect2D whole_area() const;

  const VulkanHost& rig_;
  PassOptions options_;
  std::uint32_t colours_;
  std::vector<Attachment> attachments_;  ///< The colours, then the images that they are resolved into, and then depth.
  vulkan::Owned<VkRenderPass> render_pass_;
  vulkan::Owned<VkFramebuffer> framebuffer_;
};

}  // namespace yuvgpu::test
