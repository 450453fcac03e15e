#pragma once

#include <yuvgpu/vulkan/target.hpp>

#include "vulkan/memory.hpp"

namespace yuvgpu::vulkan {

inline constexpr ImageUse shader_write{VK_IMAGE_LAYOUT_GENERAL, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                                       VK_ACCESS_SHADER_WRITE_BIT};
inline constexpr ImageUse shader_read{VK_IMAGE_LAYOUT_GENERAL, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                                      VK_ACCESS_SHADER_READ_BIT};
inline constexpr ImageUse transfer_write{VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                                         VK_ACCESS_TRANSFER_WRITE_BIT};
inline constexpr ImageUse transfer_read{VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                                        VK_ACCESS_TRANSFER_READ_BIT};
inline constexpr ImageUse host_read{VK_IMAGE_LAYOUT_GENERAL, VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_HOST_READ_BIT};

/// GENERAL, since UNDEFINED would let the driver discard the frame. A transfer between queues ignores
/// the stage on the other queue's side, so only a wait at ALL_COMMANDS orders it after a semaphore.
inline constexpr ImageUse foreign_use{VK_IMAGE_LAYOUT_GENERAL, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0};

/// A change in how a resource is used, and perhaps in who owns it. Layouts do not apply to buffers.
struct Barrier {
  ImageUse from;
  ImageUse to;
  std::uint32_t from_family = VK_QUEUE_FAMILY_IGNORED;
  std::uint32_t to_family = VK_QUEUE_FAMILY_IGNORED;

  void on_image(const Context& context, VkCommandBuffer commands, VkImage image,
                const VkImageSubresourceRange& range = whole_image) const {
    const VkImageMemoryBarrier barrier{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                       nullptr,
                                       from.access,
                                       to.access,
                                       from.layout,
                                       to.layout,
                                       from_family,
                                       to_family,
                                       image,
                                       range};
    context.vk.vkCmdPipelineBarrier(commands, from.stages, to.stages, 0, 0, nullptr, 0, nullptr, 1, &barrier);
  }

  void on_buffer(const Context& context, VkCommandBuffer commands, const Buffer& buffer) const {
    on_buffer(context, commands, buffer.handle.get());
  }

  void on_buffer(const Context& context, VkCommandBuffer commands, VkBuffer buffer) const {
    const VkBufferMemoryBarrier barrier{VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER,
                                        nullptr,
                                        from.access,
                                        to.access,
                                        from_family,
                                        to_family,
                                        buffer,
                                        0,
                                        VK_WHOLE_SIZE};
    context.vk.vkCmdPipelineBarrier(commands, from.stages, to.stages, 0, 0, nullptr, 1, &barrier, 0, nullptr);
  }
};

/// Takes an imported resource from its producer, for this use.
inline Barrier from_foreign_queue(const Context& context, const ImageUse& use) {
  return {foreign_use, use, VK_QUEUE_FAMILY_FOREIGN_EXT, context.host.queue_family};
}

/// Gives it back after that use.
inline Barrier to_foreign_queue(const Context& context, const ImageUse& use) {
  return {use, foreign_use, context.host.queue_family, VK_QUEUE_FAMILY_FOREIGN_EXT};
}

inline void check_commands(VkCommandBuffer commands) {
  if (commands == VK_NULL_HANDLE) refuse("the command buffer is null");
}

}  // namespace yuvgpu::vulkan
