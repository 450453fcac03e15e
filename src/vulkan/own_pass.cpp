#include "vulkan/own_pass.hpp"

#include <algorithm>

namespace yuvgpu::vulkan {

Owned<VkRenderPass> make_clearing_pass(const Context& context, VkFormat format) {
  const VkAttachmentDescription attachment{.format = format,
                                           .samples = VK_SAMPLE_COUNT_1_BIT,
                                           .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                           .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                           .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                           .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                           .initialLayout = drawn_into.layout,
                                           .finalLayout = drawn_into.layout};
  const VkAttachmentReference colour{0, drawn_into.layout};
  const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &colour};
  const VkRenderPassCreateInfo info{VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 1, &attachment, 1, &subpass};
  return context.make(context.vk.vkCreateRenderPass, context.vk.vkDestroyRenderPass, info, VK_OBJECT_TYPE_RENDER_PASS,
                      "a render pass");
}

Owned<VkFramebuffer> make_framebuffer(const Context& context, VkRenderPass render_pass, VkImageView view, Size size) {
  const VkExtent3D extent = extent_of(size);
  const VkFramebufferCreateInfo info{
      VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, nullptr, 0, render_pass, 1, &view, extent.width, extent.height, 1};
  return context.make(context.vk.vkCreateFramebuffer, context.vk.vkDestroyFramebuffer, info, VK_OBJECT_TYPE_FRAMEBUFFER,
                      "a framebuffer");
}

void begin_clearing_pass(const Context& context, VkCommandBuffer commands, VkRenderPass render_pass,
                         VkFramebuffer framebuffer, Size size, const Rgba& colour) {
  const VkExtent3D extent = extent_of(size);
  VkClearValue clear{};
  std::ranges::transform(colour, clear.color.float32, [](double value) { return static_cast<float>(value); });
  const VkRenderPassBeginInfo info{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, render_pass, framebuffer,
                                   {{0, 0}, {extent.width, extent.height}},  1,       &clear};
  context.vk.vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
}

}  // namespace yuvgpu::vulkan
