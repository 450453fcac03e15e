#pragma once

#include <chrono>
#include <optional>

#include "vulkan/context.hpp"

namespace yuvgpu::vulkan {

/// One command buffer on a device of our own, with its fence and a pair of timestamps.
class Submission {
 public:
  Submission(const Context& context, VkQueue queue);

  VkCommandBuffer begin();

  /// Times whatever record() adds.
  template <class Record>
  void timed(Record record) {
    stamp(0);
    record();
    stamp(1);
  }

  void submit(VkSemaphore wait = VK_NULL_HANDLE, VkSemaphore signal = VK_NULL_HANDLE);
  void wait();

  /// After a wait for commands that used timed().
  [[nodiscard]] std::optional<std::chrono::nanoseconds> elapsed() const;

 private:
  void stamp(std::uint32_t query);

  const Context& context_;
  VkQueue queue_;
  std::uint32_t timestamp_bits_;
  Owned<VkCommandPool> pool_;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
  Owned<VkFence> fence_;
  Owned<VkQueryPool> timestamps_;
};

}  // namespace yuvgpu::vulkan
