#pragma once

#include "window/vulkan_window.hpp"

struct ImDrawData;

namespace yuvgpu::view {

/// Dear ImGui's Vulkan backend, with a render pass that draws over what is in the window.
class VulkanOverlay {
 public:
  /// The font's upload goes into these commands.
  VulkanOverlay(const windowing::VulkanWindow& engine, VkCommandBuffer commands);
  VulkanOverlay(const VulkanOverlay&) = delete;
  VulkanOverlay& operator=(const VulkanOverlay&) = delete;
  ~VulkanOverlay();

  static constexpr VkImageLayout layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;

  /// The frame's image is in that layout, and is left ready to be presented. The frame before has finished.
  void draw(const windowing::VulkanWindow::Frame& frame, ImDrawData& gui);

 private:
  VkDevice device_;
  windowing::Cleanup objects_;
  windowing::Cleanup frame_objects_;
  VkRenderPass pass_ = VK_NULL_HANDLE;
};

}  // namespace yuvgpu::view
