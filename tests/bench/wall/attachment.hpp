#pragma once

#include <yuvgpu/vulkan/renderer.hpp>

#include "bench/wall/shared_device.hpp"
#include "vulkan/memory.hpp"

namespace yuvgpu::bench::wall {

/// The host's RGBA8 image, and a render pass over it that neither loads nor clears.
class Attachment {
 public:
  explicit Attachment(const SharedDevice& device);

  [[nodiscard]] vulkan::DrawPass pass() const;
  void begin_pass(VkCommandBuffer commands) const;
  void end_pass(VkCommandBuffer commands) const;

  /// After a pass has finished.
  [[nodiscard]] RgbImage read() const;

 private:
  const SharedDevice& device_;
  vulkan::Image image_;
  vulkan::Owned<VkRenderPass> render_pass_;
  vulkan::Owned<VkFramebuffer> framebuffer_;
  PFN_vkCmdBeginRenderPass begin_render_pass_;
  PFN_vkCmdEndRenderPass end_render_pass_;
};

}  // namespace yuvgpu::bench::wall
