#pragma once

#include <yuvgpu/vulkan/stream.hpp>

#include "window/vulkan_blit.hpp"

namespace windowing {

/// A render pass over a window's image, which it leaves ready to be presented.
class WindowPass {
 public:
  explicit WindowPass(const VulkanWindow& engine) : device_(engine.host().device), format_(engine.format()) {
    const VkAttachmentDescription window{.format = format_,
                                         .samples = VK_SAMPLE_COUNT_1_BIT,
                                         .loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
                                         .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                         .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                         .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                         .initialLayout = layout,
                                         .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};
    const VkAttachmentReference colour{0, layout};
    const VkSubpassDescription subpass{
        .pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS, .colorAttachmentCount = 1, .pColorAttachments = &colour};
    pass_ = objects_.make(device_, vkCreateRenderPass, vkDestroyRenderPass,
                          VkRenderPassCreateInfo{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                                 .attachmentCount = 1,
                                                 .pAttachments = &window,
                                                 .subpassCount = 1,
                                                 .pSubpasses = &subpass});
  }

  /// What a stream needs to know to draw in it.
  [[nodiscard]] yuvgpu::vulkan::DrawPass described() const { return {.render_pass = pass_, .format = format_}; }

  /// Records the pass around inside(). The image is in the layout `before`, and the frame before has finished.
  void run(const VulkanWindow::Frame& frame, VkImageLayout before, const std::function<void()>& inside) {
    frame_objects_.run();
    const VkFramebufferCreateInfo framebuffer{.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                              .renderPass = pass_,
                                              .attachmentCount = 1,
                                              .pAttachments = &frame.view,
                                              .width = frame.extent.width,
                                              .height = frame.extent.height,
                                              .layers = 1};
    const VkRenderPassBeginInfo begin{
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = pass_,
        .framebuffer = frame_objects_.make(device_, vkCreateFramebuffer, vkDestroyFramebuffer, framebuffer),
        .renderArea = {{0, 0}, frame.extent}};
    transition(frame.commands, frame.image, before, layout);
    vkCmdBeginRenderPass(frame.commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    inside();
    vkCmdEndRenderPass(frame.commands);
  }

 private:
  static constexpr VkImageLayout layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;

  VkDevice device_;
  VkFormat format_;
  Cleanup objects_;
  Cleanup frame_objects_;
  VkRenderPass pass_ = VK_NULL_HANDLE;
};

/// Shows a frame in the whole window, and waits for the GPU.
inline void show(VulkanWindow& engine, WindowPass& pass, yuvgpu::vulkan::Stream& stream,
                 const yuvgpu::AnyFrame& video) {
  engine.draw([&](const VulkanWindow::Frame& frame) {
    stream.prepare_draw(frame.commands, video, pass.described(), {0, 0, frame.size().width, frame.size().height});
    pass.run(frame, VK_IMAGE_LAYOUT_UNDEFINED, [&] { stream.draw(frame.commands); });
  });
}

}  // namespace windowing
