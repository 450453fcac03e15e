#pragma once

#include "window/vulkan_window.hpp"

struct ImDrawData;

namespace yuvgpu::view {

/// Dear ImGui's Vulkan backend.
class VulkanOverlay {
 public:
  /// The font's upload goes into these commands, which are outside the pass.
  VulkanOverlay(const windowing::VulkanWindow& engine, VkRenderPass pass, VkCommandBuffer commands);
  VulkanOverlay(const VulkanOverlay&) = delete;
  VulkanOverlay& operator=(const VulkanOverlay&) = delete;
  ~VulkanOverlay();

  /// Inside the pass, while one of these lives.
  static void draw(VkCommandBuffer commands, ImDrawData& gui);

 private:
  VkDevice device_;
  windowing::Cleanup objects_;
};

}  // namespace yuvgpu::view
