#pragma once

#include "vulkan/barrier.hpp"
#include "vulkan/tensor_target.hpp"

namespace yuvgpu::vulkan {

/// Where Headless has a tensor written, and then reads it.
class TensorReadback {
 public:
  /// Unless the device shares the CPU's memory, the shader writes a buffer of the device's own, which is then copied.
  TensorReadback(const SharedBindings& bindings, std::size_t bytes, bool shares_memory)
      : mapped_(make_buffer(*bindings, round_up(bytes, tensors::word_bytes),
                            VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT, Memory::download,
                            "the tensor")),
        on_device_(shares_memory ? Buffer{}
                                 : make_buffer(*bindings, mapped_.size,
                                               VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
                                               Memory::device, "the tensor")),
        target_(bindings, TensorBuffer{(shares_memory ? mapped_ : on_device_).handle.get(), 0, mapped_.size}) {}

  [[nodiscard]] const Buffer& mapped() const { return mapped_; }
  TensorTargetState& target() { return target_; }

  void record(const Context& context, VkCommandBuffer commands, const Prepared& work, const Frames& frames,
              std::size_t bytes) const {
    if (on_device_.size == 0) return target_.record(commands, work, frames, host_read);
    target_.record(commands, work, frames, transfer_read);
    const VkBufferCopy region{.size = bytes};
    context.vk.vkCmdCopyBuffer(commands, on_device_.handle.get(), mapped_.handle.get(), 1, &region);
    Barrier{transfer_write, host_read}.on_buffer(context, commands, mapped_);
  }

 private:
  Buffer mapped_;
  Buffer on_device_;
  TensorTargetState target_;
};

}  // namespace yuvgpu::vulkan
