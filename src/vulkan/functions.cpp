#include "vulkan/functions.hpp"

#include "os/library.hpp"

// Vulkan-Hpp is used only for the names of values, which is the part of it that stays the same between SDKs.
#define VULKAN_HPP_DISABLE_ENHANCED_MODE
#define VULKAN_HPP_NO_CONSTRUCTORS
#define VULKAN_HPP_NO_SETTERS
#define VULKAN_HPP_NO_SMART_HANDLE
#define VULKAN_HPP_NO_SPACESHIP_OPERATOR
// A namespace of our own, so that these settings cannot clash with a host's use of the same header.
#define VULKAN_HPP_NAMESPACE yuvgpu_vk
// Version 1.4.309 of that header writes `vk::` in one place, whatever its namespace is.
namespace yuvgpu_vk {}
namespace vk = yuvgpu_vk;
#include <vulkan/vulkan.hpp>

namespace yuvgpu::vulkan {

PFN_vkGetInstanceProcAddr system_loader() {
  static void* const entry = []() -> void* {
    for (const char* library : os::vulkan_loaders()) {
      if (void* found = os::load_function(library, "vkGetInstanceProcAddr")) return found;
    }
    return nullptr;
  }();
  if (entry == nullptr)
    fail(ErrorCode::unavailable, "the Vulkan loader, {}, is not installed", os::vulkan_loaders().front());
  return reinterpret_cast<PFN_vkGetInstanceProcAddr>(entry);
}

Functions load_functions(PFN_vkGetInstanceProcAddr loader, VkInstance instance, VkDevice device) {
  Functions functions;
#define YUVGPU_LOAD(name) functions.name = reinterpret_cast<PFN_##name>(find(#name));
  {
    const auto find = [&](const char* name) { return loader(VK_NULL_HANDLE, name); };
    YUVGPU_VULKAN_GLOBAL_FUNCTIONS(YUVGPU_LOAD)
  }
  if (instance == VK_NULL_HANDLE) return functions;
  {
    const auto find = [&](const char* name) { return loader(instance, name); };
    YUVGPU_VULKAN_INSTANCE_FUNCTIONS(YUVGPU_LOAD)
  }
  // A device's own entry points skip the loader's dispatch, and are null for extensions that it has not enabled.
  const auto device_loader = reinterpret_cast<PFN_vkGetDeviceProcAddr>(loader(instance, "vkGetDeviceProcAddr"));
  const auto find = [&](const char* name) {
    return device != VK_NULL_HANDLE ? device_loader(device, name) : loader(instance, name);
  };
  YUVGPU_VULKAN_DEVICE_FUNCTIONS(YUVGPU_LOAD)
#undef YUVGPU_LOAD
  return functions;
}

std::string to_string(VkResult result) { return yuvgpu_vk::to_string(static_cast<yuvgpu_vk::Result>(result)); }
std::string to_string(VkFormat format) { return yuvgpu_vk::to_string(static_cast<yuvgpu_vk::Format>(format)); }
std::string to_string(VkImageLayout layout) {
  return yuvgpu_vk::to_string(static_cast<yuvgpu_vk::ImageLayout>(layout));
}

std::string usage_text(VkImageUsageFlags usage) { return yuvgpu_vk::to_string(yuvgpu_vk::ImageUsageFlags(usage)); }

void check(VkResult result, const char* action) {
  if (result >= VK_SUCCESS) return;
  if (result == VK_ERROR_DEVICE_LOST) fail(ErrorCode::device_lost, "cannot {}: the Vulkan device was lost", action);
  if (result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY) {
    fail(ErrorCode::out_of_memory, "cannot {}: Vulkan is out of {} memory", action,
         result == VK_ERROR_OUT_OF_HOST_MEMORY ? "host" : "device");
  }
  fail(ErrorCode::device_failure, "cannot {}: Vulkan reports {}", action, to_string(result));
}

}  // namespace yuvgpu::vulkan
