#pragma once

#include <vulkan/vulkan_core.h>
#include <yuvgpu/export.h>
#include <yuvgpu/vulkan/memory.h>

#include <cstdint>
#include <span>

namespace yuvgpu::vulkan {

/// What the host has made and enabled. Vulkan cannot be asked for these, so it is this declaration that is checked.
/// The handles and the allocators must outlive everything that a converter makes; the lists are not kept.
struct Host {
  VkInstance instance = VK_NULL_HANDLE;
  VkPhysicalDevice physical_device = VK_NULL_HANDLE;
  VkDevice device = VK_NULL_HANDLE;
  /// The family of the command buffers that will be recorded into.
  std::uint32_t queue_family = 0;
  /// Null takes the system's loader.
  PFN_vkGetInstanceProcAddr get_instance_proc_addr = nullptr;
  /// As in the instance's VkApplicationInfo.
  std::uint32_t api_version = VK_API_VERSION_1_1;
  std::span<const char* const> instance_extensions{};
  std::span<const char* const> device_extensions{};
  VkPhysicalDeviceFeatures features{};
  VkPipelineCache pipeline_cache = VK_NULL_HANDLE;
  const VkAllocationCallbacks* allocator = nullptr;
  /// If these are given, all device memory comes from them.
  yuvgpu_vulkan_memory_callbacks memory{};
  /// Whether Vulkan 1.1's feature samplerYcbcrConversion is enabled, which ImportMode::dmabuf_frame needs.
  bool sampler_ycbcr_conversion = false;
};

/// What a host must enable, and what it gains by enabling more. Each list is complete, dependencies included.
struct Requirements {
  // Required. No extension and no feature is.
  std::uint32_t api_version = 0;
  VkQueueFlags queue_flags = 0;

  // Optional device extensions.
  std::span<const char* const> dmabuf_buffer_extensions;    ///< For ImportMode::dmabuf_buffer.
  std::span<const char* const> dmabuf_image_extensions;     ///< For ImportMode::dmabuf_image.
  std::span<const char* const> fence_extensions;            ///< To take and give sync_file fences.
  std::span<const char* const> optional_device_extensions;  ///< All of those. Enable each that the device has.

  /// Optional: names our objects and commands for debuggers.
  std::span<const char* const> optional_instance_extensions;
  /// Optional: lets a BGRA8 target be written without a copy, and a pass have several colour attachments.
  VkPhysicalDeviceFeatures optional_features{};
};

YUVGPU_API const Requirements& requirements() noexcept;

}  // namespace yuvgpu::vulkan
