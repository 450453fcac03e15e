#include "vulkan/allocation.hpp"

#include <map>

namespace yuvgpu::vulkan {
namespace {

/// The properties to look for, best first.
std::vector<VkMemoryPropertyFlags> wishes_for(Memory kind) {
  constexpr VkMemoryPropertyFlags visible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
  constexpr VkMemoryPropertyFlags coherent = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
  constexpr VkMemoryPropertyFlags cached = VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
  if (kind == Memory::device) return {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0};
  if (kind == Memory::upload) return {visible | coherent};
  // Reading uncached memory is very slow, and Turnip and PanVK may offer cached memory only without coherence.
  return {visible | cached | coherent, visible | cached, visible | coherent};
}

std::uint32_t choose_type(const Context& context, std::uint32_t allowed, Memory kind) {
  const std::vector<VkMemoryPropertyFlags> wishes = wishes_for(kind);
  for (const VkMemoryPropertyFlags wanted : wishes) {
    for (std::uint32_t type = 0; type < context.memory.memoryTypeCount; ++type) {
      const VkMemoryPropertyFlags flags = context.memory.memoryTypes[type].propertyFlags;
      const bool needs_feature =
          (flags & (VK_MEMORY_PROPERTY_PROTECTED_BIT | VK_MEMORY_PROPERTY_DEVICE_COHERENT_BIT_AMD)) != 0;
      if ((allowed >> type & 1U) != 0 && (flags & wanted) == wanted && !needs_feature) return type;
    }
  }
  fail(ErrorCode::unsupported, "no memory type among {:#x} is fit for {}", allowed,
       kind == Memory::device ? "the device" : "mapping");
}

constexpr VkDeviceSize smallest_block = VkDeviceSize{1} << 18U;
constexpr VkDeviceSize largest_block = VkDeviceSize{1} << 28U;

/// A new block has room for a few more requests like this one, and at least doubles what there is.
VkDeviceSize block_size_for(VkDeviceSize request, VkDeviceSize had) {
  return std::max(request, std::clamp(std::max(4 * request, had), smallest_block, largest_block));
}

Allocation from_host(const Context& context, const VkMemoryRequirements& needs, Memory kind, Occupant occupant) {
  struct Lent {
    yuvgpu_vulkan_memory_callbacks host;
    yuvgpu_vulkan_memory memory{};
    bool is_held = false;

    ~Lent() {
      if (is_held) host.release(host.user, &memory);
    }
  };
  const std::vector<VkMemoryPropertyFlags> wishes = wishes_for(kind);
  const VkBool32 is_optimal_image = occupant == Occupant::optimal_image ? VK_TRUE : VK_FALSE;
  const yuvgpu_vulkan_memory_request request{needs, wishes.back(), wishes.front(), is_optimal_image};
  const auto lent = std::make_shared<Lent>();
  lent->host = context.host.memory;
  check(lent->host.allocate(lent->host.user, &request, &lent->memory), "get memory from the host's allocator");
  lent->is_held = true;

  const yuvgpu_vulkan_memory& given = lent->memory;
  if (given.memory == VK_NULL_HANDLE) refuse("the host's allocator gave no memory, and reported no error");
  if (given.offset % needs.alignment != 0)
    refuse("the host's allocator gave offset {}, which is not a multiple of {}", given.offset, needs.alignment);
  if (kind == Memory::device) return {.handle = given.memory, .offset = given.offset, .owner = lent};
  if (given.mapped == nullptr) refuse("the host's allocator was asked for HOST_VISIBLE memory, and did not map it");
  return {given.memory, given.offset, static_cast<std::uint8_t*>(given.mapped), true, lent};
}

}  // namespace

class MemoryBlocks::Block {
 public:
  /// What all its occupants have in common.
  struct Purpose {
    std::uint32_t type;
    Memory kind;
    Occupant occupant;
    bool operator==(const Purpose&) const = default;
  };

  Block(const Context& context, const Purpose& served, VkDeviceSize bytes)
      : purpose(served), size(bytes), whole_(allocate_alone(context, {bytes, 1, 1U << served.type}, served.kind)) {}

  /// The first gap that is large enough, if there is one.
  static std::optional<Allocation> take(const std::shared_ptr<Block>& block, const VkMemoryRequirements& needs) {
    const std::optional<VkDeviceSize> start = block->occupy(needs);
    if (!start) return std::nullopt;
    Allocation part = block->whole_;
    part.offset = *start;
    if (part.mapped != nullptr) part.mapped += *start;
    part.owner = {block.get(), [block, offset = *start](const void* /*unused*/) { block->vacate(offset); }};
    return part;
  }

  const Purpose purpose;
  const VkDeviceSize size;

 private:
  std::optional<VkDeviceSize> occupy(const VkMemoryRequirements& needs) {
    const std::lock_guard lock(mutex_);
    VkDeviceSize start = 0;
    for (const auto& [taken_start, taken_end] : taken_) {
      if (start + needs.size <= taken_start) break;
      start = round_up(taken_end, needs.alignment);
    }
    if (start + needs.size > size) return std::nullopt;
    taken_.emplace(start, start + needs.size);
    return start;
  }

  void vacate(VkDeviceSize start) {
    const std::lock_guard lock(mutex_);
    taken_.erase(start);
  }

  Allocation whole_;
  std::mutex mutex_;
  std::map<VkDeviceSize, VkDeviceSize> taken_;  ///< The start and the end of each part that is in use.
};

Allocation MemoryBlocks::allocate(const Context& context, const VkMemoryRequirements& needs, Memory kind,
                                  Occupant occupant) {
  const Block::Purpose purpose{choose_type(context, needs.memoryTypeBits, kind), kind, occupant};
  const std::lock_guard lock(mutex_);
  std::erase_if(blocks_, [](const std::weak_ptr<Block>& block) { return block.expired(); });
  VkDeviceSize had = 0;
  for (const std::weak_ptr<Block>& known : blocks_) {
    const std::shared_ptr<Block> block = known.lock();
    if (!block || block->purpose != purpose) continue;
    if (std::optional<Allocation> part = Block::take(block, needs)) return std::move(*part);
    had += block->size;
  }

  std::shared_ptr<Block> block;
  try {
    block = std::make_shared<Block>(context, purpose, block_size_for(needs.size, had));
  } catch (const Error& error) {
    // A small board may still have room for just what is needed.
    if (error.code() != ErrorCode::out_of_memory) throw;
    block = std::make_shared<Block>(context, purpose, needs.size);
  }
  blocks_.push_back(block);
  return Block::take(block, needs).value();
}

Allocation allocate_alone(const Context& context, const VkMemoryRequirements& needs, Memory kind, const void* next) {
  const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, next, needs.size,
                                  choose_type(context, needs.memoryTypeBits, kind)};
  const auto memory = std::make_shared<Owned<VkDeviceMemory>>();
  *memory = context.make(context.vk.vkAllocateMemory, context.vk.vkFreeMemory, info, VK_OBJECT_TYPE_DEVICE_MEMORY,
                         fmt::format("{} bytes of memory", needs.size));
  if (kind == Memory::device) return {.handle = memory->get(), .owner = memory};
  void* mapped = nullptr;
  check(context.vk.vkMapMemory(context.host.device, memory->get(), 0, VK_WHOLE_SIZE, 0, &mapped), "map memory");
  const VkMemoryPropertyFlags flags = context.memory.memoryTypes[info.memoryTypeIndex].propertyFlags;
  const bool coherent = (flags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) != 0;
  return {memory->get(), 0, static_cast<std::uint8_t*>(mapped), coherent, memory};
}

Allocation allocate(const Context& context, const VkMemoryRequirements& needs, Memory kind, Occupant occupant) {
  if (context.host.memory.allocate != nullptr) return from_host(context, needs, kind, occupant);
  if (context.blocks) return context.blocks->allocate(context, needs, kind, occupant);
  return allocate_alone(context, needs, kind);
}

}  // namespace yuvgpu::vulkan
