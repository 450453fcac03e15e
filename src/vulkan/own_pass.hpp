#pragma once

#include <yuvgpu/rgb.hpp>

#include "vulkan/barrier.hpp"

// Render passes of our own. Each clears its one attachment, and leaves that in the layout of `drawn_into`.
namespace yuvgpu::vulkan {

inline constexpr ImageUse drawn_into{VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                     VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                     VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT};

Owned<VkRenderPass> make_clearing_pass(const Context& context, VkFormat format);
Owned<VkFramebuffer> make_framebuffer(const Context& context, VkRenderPass render_pass, VkImageView view, Size size);
void begin_clearing_pass(const Context& context, VkCommandBuffer commands, VkRenderPass render_pass,
                         VkFramebuffer framebuffer, Size size, const Rgba& colour);

}  // namespace yuvgpu::vulkan
