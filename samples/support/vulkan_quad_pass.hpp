#pragma once

#include <array>

#include "window/vulkan_window.hpp"

namespace sample {

using windowing::check;
using windowing::Cleanup;
using windowing::VulkanWindow;

/// A render pass that draws one textured quad.
class QuadPass {
 public:
  QuadPass(const VulkanWindow& engine, const std::array<float, 3>& background);

  /// `transform` is a 4x4 matrix. The frame before must have finished.
  void record(const VulkanWindow::Frame& frame, VkImageView texture, const float* transform);

 private:
  void describe();
  void make_pipeline();

  VkDevice device_;
  VkClearValue background_;
  Cleanup objects_;
  Cleanup framebuffer_;
  VkRenderPass pass_ = VK_NULL_HANDLE;
  VkSampler sampler_ = VK_NULL_HANDLE;
  VkDescriptorSet set_ = VK_NULL_HANDLE;
  VkPipelineLayout layout_ = VK_NULL_HANDLE;
  VkPipeline pipeline_ = VK_NULL_HANDLE;
};

}  // namespace sample
