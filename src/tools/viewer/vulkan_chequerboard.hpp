#pragma once

#include "window/vulkan_window.hpp"
// GLFW declares its Vulkan functions only after Vulkan's header.

#include "tools/viewer/zoom.hpp"

namespace yuvgpu::view {

/// Draws a picture that has straight alpha over a chequerboard, which a blit cannot do.
class VulkanChequerboard {
 public:
  VulkanChequerboard(VkDevice device, VkRenderPass pass);

  /// Inside the pass, once for each frame of the window. The picture is ready to be sampled. `side` is that of a
  /// square.
  void draw(VkCommandBuffer commands, VkImageView picture, const std::vector<Patch>& patches, int side);

 private:
  void make_layout();
  void make_pipeline(VkRenderPass pass);

  VkDevice device_;
  windowing::Cleanup objects_;
  VkSampler sampler_ = VK_NULL_HANDLE;
  VkDescriptorSet set_ = VK_NULL_HANDLE;
  VkPipelineLayout layout_ = VK_NULL_HANDLE;
  VkPipeline pipeline_ = VK_NULL_HANDLE;
};

}  // namespace yuvgpu::view
