#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include <yuvgpu/vulkan/host.hpp>

#include "plan/plan.hpp"
#include "vulkan/functions.hpp"

namespace yuvgpu::vulkan {

/// Owns one child of a device.
template <class Handle>
class Owned {
 public:
  using Destroy = void(VKAPI_PTR*)(VkDevice, Handle, const VkAllocationCallbacks*);

  Owned() = default;
  Owned(const Host& host, Handle handle, Destroy destroy)
      : device_(host.device), allocator_(host.allocator), handle_(handle), destroy_(destroy) {}
  Owned(Owned&& other) noexcept { swap(other); }
  Owned& operator=(Owned&& other) noexcept {
    Owned(std::move(other)).swap(*this);
    return *this;
  }
  ~Owned() {
    if (handle_ != VK_NULL_HANDLE) destroy_(device_, handle_, allocator_);
  }

  [[nodiscard]] Handle get() const noexcept { return handle_; }

 private:
  void swap(Owned& other) noexcept {
    std::swap(device_, other.device_);
    std::swap(allocator_, other.allocator_);
    std::swap(handle_, other.handle_);
    std::swap(destroy_, other.destroy_);
  }

  VkDevice device_ = VK_NULL_HANDLE;
  const VkAllocationCallbacks* allocator_ = nullptr;
  Handle handle_ = VK_NULL_HANDLE;
  Destroy destroy_ = nullptr;
};

class MemoryBlocks;

/// The host's device, checked, and what it can do. It does not change once made.
class Context {
 public:
  explicit Context(const Host& declared);

  Host host;  ///< Without its lists of extensions.
  Functions vk;
  VkPhysicalDeviceProperties properties{};
  VkPhysicalDeviceMemoryProperties memory{};
  plan::KernelSettings settings{};
  bool specializes_late = false;  ///< The driver's own trait, which holds even where a test forces other settings.
  // The extensions that each import mode lacks; empty if it can be tried.
  std::string missing_for_images;
  std::string missing_for_buffers;
  bool imports_fences = false;
  bool exports_fences = false;
  bool can_draw = false;                 ///< Whether the queue family does graphics.
  std::shared_ptr<MemoryBlocks> blocks;  ///< Set for a renderer, whose many objects share their memory.

  /// Creates an object and names it for debuggers. `what` is a noun phrase: "a plane".
  template <class Info, class Handle>
  Owned<Handle> make(VkResult(VKAPI_PTR* create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
                     typename Owned<Handle>::Destroy destroy, const Info& info, VkObjectType type,
                     const std::string& what) const {
    Handle handle = VK_NULL_HANDLE;
    const std::string action = "create " + what;
    check(create(host.device, &info, host.allocator, &handle), action.c_str());
    Owned<Handle> owned(host, handle, destroy);
    set_name(type, reinterpret_cast<std::uint64_t>(handle), "yuvgpu: " + what);
    return owned;
  }

  void set_name(VkObjectType type, std::uint64_t handle, const std::string& name) const;
  /// For optimal or linear tiling.
  [[nodiscard]] bool supports(VkFormat format, VkImageTiling tiling, VkFormatFeatureFlags features) const;
  /// Empty if the driver does not list the modifier for this format.
  [[nodiscard]] std::optional<VkDrmFormatModifierPropertiesEXT> modifier_properties(VkFormat format,
                                                                                    std::uint64_t modifier) const;
  /// Whether an image with this modifier may be sampled with a linear filter.
  [[nodiscard]] bool filters(VkFormat format, std::uint64_t modifier) const;
  [[nodiscard]] int max_texture_side() const;
  [[nodiscard]] plan::Device planned() const {
    return {.settings = settings, .max_texture_side = max_texture_side(), .computes_whole_frames = true};
  }

  /// Whether objects and commands are named for debuggers.
  [[nodiscard]] bool has_debug_names() const { return has_debug_names_; }

 private:
  bool has_debug_names_ = false;
};

/// While this lives, the commands that are recorded have this name in a debugger.
class Label {
 public:
  Label(const Context& context, VkCommandBuffer commands, const char* name);
  Label(const Label&) = delete;
  Label& operator=(const Label&) = delete;
  ~Label();

 private:
  const Context& context_;
  VkCommandBuffer commands_;
};

std::vector<VkQueueFamilyProperties> queue_families(const Functions& vk, VkPhysicalDevice device);

/// Those of `wanted` that are not among `present`, as text.
std::string missing_extensions(std::span<const char* const> wanted, std::span<const char* const> present);

std::string version_text(std::uint32_t version);

}  // namespace yuvgpu::vulkan
