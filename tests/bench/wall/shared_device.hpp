#pragma once

#include <libplacebo/vulkan.h>

#include <deque>

#include "bench/wall/wall.hpp"
#include "vulkan/submission.hpp"

namespace yuvgpu::bench::wall {

/// One VkDevice and one queue for libplacebo and yuvgpu alike. libplacebo makes it, since it needs more features.
class SharedDevice {
 public:
  explicit SharedDevice(const std::string& name);

  [[nodiscard]] pl_gpu gpu() const { return placebo_->gpu; }
  [[nodiscard]] VkQueue queue() const { return queue_; }

  /// For yuvgpu. Its calls are counted, as libplacebo's are.
  [[nodiscard]] vulkan::Host counted_host() const;

  /// For the host's own objects, which are not counted.
  [[nodiscard]] const vulkan::Context& context() const { return context_; }

 private:
  struct Destroy {
    void operator()(pl_vulkan placebo) const { pl_vulkan_destroy(&placebo); }
  };

  std::unique_ptr<std::remove_pointer_t<pl_vulkan>, Destroy> placebo_;
  vulkan::Context context_;
  VkQueue queue_ = VK_NULL_HANDLE;
};

/// A command buffer and a fence for each frame in flight.
class FrameRing {
 public:
  explicit FrameRing(const SharedDevice& device);

  /// Which of them the next frame has.
  [[nodiscard]] std::size_t slot() const { return submitted_ % slots_.size(); }

  void wait_for_turn();
  VkCommandBuffer begin() { return slots_[slot()].begin(); }
  void submit();
  void finish();

 private:
  std::deque<vulkan::Submission> slots_;
  std::size_t submitted_ = 0;
};

}  // namespace yuvgpu::bench::wall
