#pragma once

#include <algorithm>
#include <cmath>
#include <yuvgpu/video_frame.hpp>
#include <yuvgpu/vulkan/stream.hpp>

#include "window/vulkan_window.hpp"

namespace windowing {

/// How a stream must leave its image for blit().
inline constexpr yuvgpu::vulkan::ImageUse for_blit{VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                                                   VK_ACCESS_TRANSFER_READ_BIT};

inline constexpr VkImageSubresourceRange whole_image{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
inline constexpr VkImageLayout being_written = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;

/// Orders earlier copies and blits before whatever uses the image next.
inline void transition(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to) {
  const VkImageMemoryBarrier barrier{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                     nullptr,
                                     VK_ACCESS_TRANSFER_WRITE_BIT,
                                     VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                     from,
                                     to,
                                     VK_QUEUE_FAMILY_IGNORED,
                                     VK_QUEUE_FAMILY_IGNORED,
                                     image,
                                     whole_image};
  vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0,
                       nullptr, 1, &barrier);
}

// A frame of the window is a clear(), any number of blit(), and a finish().

inline void clear(const VulkanWindow::Frame& frame) {
  const VkClearColorValue black{{0, 0, 0, 1}};
  transition(frame.commands, frame.image, VK_IMAGE_LAYOUT_UNDEFINED, being_written);
  vkCmdClearColorImage(frame.commands, frame.image, being_written, &black, 1, &whole_image);
}

inline void blit(const VulkanWindow::Frame& frame, VkImage picture, yuvgpu::Rect from, yuvgpu::Rect to,
                 VkFilter filter) {
  constexpr VkImageSubresourceLayers layer{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
  const VkImageBlit region{layer,
                           {{from.x, from.y, 0}, {from.x + from.width, from.y + from.height, 1}},
                           layer,
                           {{to.x, to.y, 0}, {to.x + to.width, to.y + to.height, 1}}};
  transition(frame.commands, frame.image, being_written, being_written);
  vkCmdBlitImage(frame.commands, picture, for_blit.layout, frame.image, being_written, 1, &region, filter);
}

inline void finish(const VulkanWindow::Frame& frame, VkImageLayout layout) {
  transition(frame.commands, frame.image, being_written, layout);
}

}  // namespace windowing
