/* The host's own allocator of Vulkan memory, for C and C++ alike. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <vulkan/vulkan_core.h>

/* Memory for one buffer or image, which yuvgpu binds. */
typedef struct yuvgpu_vulkan_memory_request {
  VkMemoryRequirements requirements;
  /* If these include HOST_VISIBLE, the memory must be mapped until it is freed. */
  VkMemoryPropertyFlags required_flags;
  VkMemoryPropertyFlags preferred_flags;
  /* Whether it is for an image with optimal tiling, for bufferImageGranularity. */
  VkBool32 is_optimal_image;
} yuvgpu_vulkan_memory_request;

typedef struct yuvgpu_vulkan_memory {
  VkDeviceMemory memory;
  VkDeviceSize offset;
  void* mapped; /* The byte at that offset, if the request was for HOST_VISIBLE memory. */
  void* handle; /* The host's own, such as a VmaAllocation. */
} yuvgpu_vulkan_memory;

/* Give both functions or neither. They are called on whichever threads call yuvgpu, and must not throw. An imported
 * DMA-BUF brings its own memory, and so does not come this way. */
typedef struct yuvgpu_vulkan_memory_callbacks {
  void* user;
  VkResult (*allocate)(void* user, const yuvgpu_vulkan_memory_request* request, yuvgpu_vulkan_memory* memory);
  void (*release)(void* user, const yuvgpu_vulkan_memory* memory);
} yuvgpu_vulkan_memory_callbacks;
/* NOLINTEND(modernize-*) */
