#include "vulkan/submission.hpp"

#include <array>
#include <cmath>

namespace yuvgpu::vulkan {

Submission::Submission(const Context& context, VkQueue queue)
    : context_(context),
      queue_(queue),
      timestamp_bits_(
          queue_families(context.vk, context.host.physical_device)[context.host.queue_family].timestampValidBits) {
  const Functions& vk = context.vk;
  const VkCommandPoolCreateInfo pool{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr,
                                     VK_COMMAND_POOL_CREATE_TRANSIENT_BIT, context.host.queue_family};
  pool_ = context.make(vk.vkCreateCommandPool, vk.vkDestroyCommandPool, pool, VK_OBJECT_TYPE_COMMAND_POOL,
                       "a command pool");
  const VkCommandBufferAllocateInfo buffer{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool_.get(),
                                           VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
  check(vk.vkAllocateCommandBuffers(context.host.device, &buffer, &commands_), "allocate a command buffer");
  fence_ = context.make(vk.vkCreateFence, vk.vkDestroyFence, VkFenceCreateInfo{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO},
                        VK_OBJECT_TYPE_FENCE, "a fence");
  if (timestamp_bits_ == 0) return;
  const VkQueryPoolCreateInfo queries{VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO, nullptr, 0, VK_QUERY_TYPE_TIMESTAMP, 2};
  timestamps_ =
      context.make(vk.vkCreateQueryPool, vk.vkDestroyQueryPool, queries, VK_OBJECT_TYPE_QUERY_POOL, "timestamps");
}

VkCommandBuffer Submission::begin() {
  check(context_.vk.vkResetCommandPool(context_.host.device, pool_.get(), 0), "reset a command pool");
  const VkCommandBufferBeginInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                      VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
  check(context_.vk.vkBeginCommandBuffer(commands_, &info), "begin a command buffer");
  return commands_;
}

void Submission::stamp(std::uint32_t query) {
  if (timestamps_.get() == VK_NULL_HANDLE) return;
  context_.vk.vkCmdResetQueryPool(commands_, timestamps_.get(), query, 1);
  context_.vk.vkCmdWriteTimestamp(commands_, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, timestamps_.get(), query);
}

void Submission::submit(VkSemaphore wait, VkSemaphore signal) {
  const Functions& vk = context_.vk;
  VkFence fence = fence_.get();
  check(vk.vkEndCommandBuffer(commands_), "end a command buffer");
  check(vk.vkResetFences(context_.host.device, 1, &fence), "reset a fence");
  const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;  // As Planes::acquire() demands.
  const VkSubmitInfo info{
      VK_STRUCTURE_TYPE_SUBMIT_INFO,      nullptr, wait != VK_NULL_HANDLE ? 1U : 0U, &wait, &stage, 1, &commands_,
      signal != VK_NULL_HANDLE ? 1U : 0U, &signal};
  check(vk.vkQueueSubmit(queue_, 1, &info, fence), "submit a frame");
}

void Submission::wait() {
  VkFence fence = fence_.get();
  check(context_.vk.vkWaitForFences(context_.host.device, 1, &fence, VK_TRUE, UINT64_MAX), "wait for a frame");
}

std::optional<std::chrono::nanoseconds> Submission::elapsed() const {
  std::array<std::uint64_t, 2> ticks{};
  if (timestamps_.get() == VK_NULL_HANDLE ||
      context_.vk.vkGetQueryPoolResults(context_.host.device, timestamps_.get(), 0, 2, sizeof ticks, ticks.data(),
                                        sizeof ticks[0], VK_QUERY_RESULT_64_BIT) != VK_SUCCESS) {
    return std::nullopt;
  }
  const std::uint64_t passed = (ticks[1] - ticks[0]) & (UINT64_MAX >> (64 - timestamp_bits_));
  return std::chrono::nanoseconds(
      std::llround(static_cast<double>(passed) * context_.properties.limits.timestampPeriod));
}

}  // namespace yuvgpu::vulkan
