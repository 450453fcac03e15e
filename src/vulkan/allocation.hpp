#pragma once

#include <memory>
#include <mutex>

#include "vulkan/context.hpp"

// Where device memory comes from: the host's callbacks, a share of a large block, or an allocation of its own.
namespace yuvgpu::vulkan {

enum class Memory {
  device,
  upload,    ///< Mapped and coherent.
  download,  ///< Mapped, and cached if possible. It may not be coherent: see read_mapped().
};

struct Allocation {
  VkDeviceMemory handle = VK_NULL_HANDLE;
  VkDeviceSize offset = 0;
  std::uint8_t* mapped = nullptr;  ///< The byte at that offset.
  bool coherent = false;
  std::shared_ptr<const void> owner{};  ///< It frees the memory when it goes.
};

/// Optimal images and all else may not be neighbours in memory.
enum class Occupant { linear, optimal_image };

Allocation allocate(const Context& context, const VkMemoryRequirements& needs, Memory kind, Occupant occupant);

/// Always an allocation of its own. `next` is chained to its info.
Allocation allocate_alone(const Context& context, const VkMemoryRequirements& needs, Memory kind,
                          const void* next = nullptr);

/// Shares out a few large allocations, each of which is freed with its last occupant. Any thread may use it.
class MemoryBlocks {
 public:
  Allocation allocate(const Context& context, const VkMemoryRequirements& needs, Memory kind, Occupant occupant);

 private:
  class Block;

  std::mutex mutex_;
  std::vector<std::weak_ptr<Block>> blocks_;
};

}  // namespace yuvgpu::vulkan
