#pragma once

#include "window/vulkan_window.hpp"

namespace sample {

using windowing::check;
using windowing::Cleanup;
using windowing::VulkanWindow;

/// A render pass that draws one textured quad.
class QuadPass {
 public:
  QuadPass(const VulkanWindow& engine, VkImageView texture);

  /// `transform` is a 4x4 matrix. The frame before must have finished.
  void record(const VulkanWindow::Frame& frame, const float* transform);

 private:
  void describe(VkImageView texture);
  void make_pipeline();

  VkDevice device_;
  Cleanup objects_;
  Cleanup framebuffer_;
  VkRenderPass pass_ = VK_NULL_HANDLE;
  VkDescriptorSet set_ = VK_NULL_HANDLE;
  VkPipelineLayout layout_ = VK_NULL_HANDLE;
  VkPipeline pipeline_ = VK_NULL_HANDLE;
};

}  // namespace sample
