#pragma once

#include <vulkan/vulkan_core.h>
#include <yuvgpu/export.h>

#include <memory>
#include <yuvgpu/tensor.hpp>

namespace yuvgpu::detail {
struct Access;
}

namespace yuvgpu::vulkan {

/// A part of the host's buffer, which has VK_BUFFER_USAGE_STORAGE_BUFFER_BIT.
struct TensorBuffer {
  VkBuffer buffer = VK_NULL_HANDLE;
  VkDeviceSize offset = 0;  ///< A multiple of 4.
  VkDeviceSize size = 0;    ///< The bytes from there on, and not VK_WHOLE_SIZE. Only whole words of 4 bytes are used.
};

/// Our descriptors and working memory for a place that tensors are written to. It serves tensors of any shape that
/// fits, and every stream of one renderer. Keep it alive until the commands that use it have finished, and destroy it
/// before the buffer. Frames in flight on one queue may share it. Use it from one thread at a time.
class YUVGPU_API TensorTarget {
 public:
  TensorTarget(TensorTarget&&) noexcept;
  TensorTarget& operator=(TensorTarget&&) noexcept;
  ~TensorTarget();

 private:
  friend struct detail::Access;
  struct State;
  explicit TensorTarget(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::vulkan
