#pragma once

#include <vulkan/vulkan_core.h>

#include <string>

#include "base/fail.hpp"

namespace yuvgpu::vulkan {

// clang-format off
#define YUVGPU_VULKAN_GLOBAL_FUNCTIONS(X) \
  X(vkCreateInstance) X(vkEnumerateInstanceVersion) X(vkEnumerateInstanceExtensionProperties)
#define YUVGPU_VULKAN_INSTANCE_FUNCTIONS(X) \
  X(vkDestroyInstance) X(vkEnumeratePhysicalDevices) X(vkEnumerateDeviceExtensionProperties) \
  X(vkGetPhysicalDeviceProperties) X(vkGetPhysicalDeviceProperties2) X(vkGetPhysicalDeviceFeatures) \
  X(vkGetPhysicalDeviceMemoryProperties) X(vkGetPhysicalDeviceQueueFamilyProperties) \
  X(vkGetPhysicalDeviceFormatProperties) X(vkGetPhysicalDeviceImageFormatProperties2) \
  X(vkGetPhysicalDeviceExternalBufferProperties) X(vkGetPhysicalDeviceExternalSemaphoreProperties) X(vkCreateDevice) \
  X(vkCreateDebugUtilsMessengerEXT) X(vkDestroyDebugUtilsMessengerEXT) X(vkSetDebugUtilsObjectNameEXT) \
  X(vkGetPhysicalDeviceFormatProperties2) X(vkCmdBeginDebugUtilsLabelEXT) X(vkCmdEndDebugUtilsLabelEXT) \
  X(vkGetPhysicalDeviceFeatures2)
#define YUVGPU_VULKAN_DEVICE_FUNCTIONS(X) \
  X(vkDestroyDevice) X(vkGetDeviceQueue) X(vkQueueSubmit) X(vkAllocateMemory) X(vkFreeMemory) X(vkMapMemory) \
  X(vkCreateBuffer) X(vkDestroyBuffer) X(vkGetBufferMemoryRequirements) X(vkBindBufferMemory) X(vkCreateImage) \
  X(vkDestroyImage) X(vkGetImageMemoryRequirements) X(vkGetImageSubresourceLayout) X(vkBindImageMemory) \
  X(vkCreateImageView) X(vkDestroyImageView) X(vkCreateSampler) X(vkDestroySampler) X(vkCreateDescriptorSetLayout) \
  X(vkDestroyDescriptorSetLayout) X(vkCreateDescriptorPool) X(vkDestroyDescriptorPool) X(vkAllocateDescriptorSets) \
  X(vkUpdateDescriptorSets) X(vkCreatePipelineLayout) X(vkDestroyPipelineLayout) X(vkCreateShaderModule) \
  X(vkDestroyShaderModule) X(vkCreateComputePipelines) X(vkDestroyPipeline) X(vkCreateCommandPool) \
  X(vkDestroyCommandPool) X(vkAllocateCommandBuffers) X(vkResetCommandPool) X(vkBeginCommandBuffer) \
  X(vkEndCommandBuffer) X(vkCreateFence) X(vkDestroyFence) X(vkResetFences) X(vkWaitForFences) X(vkCreateSemaphore) \
  X(vkDestroySemaphore) X(vkCreateQueryPool) X(vkDestroyQueryPool) X(vkGetQueryPoolResults) X(vkCmdResetQueryPool) \
  X(vkCmdWriteTimestamp) X(vkCmdPipelineBarrier) X(vkCmdBindPipeline) X(vkCmdBindDescriptorSets) \
  X(vkCmdPushConstants) X(vkCmdDispatch) X(vkCreateBufferView) X(vkDestroyBufferView) X(vkCmdCopyBuffer) \
  X(vkCreateGraphicsPipelines) X(vkCmdDraw) X(vkCmdSetViewport) X(vkCmdSetScissor) X(vkCmdClearAttachments) \
  X(vkCmdUpdateBuffer) X(vkCmdCopyBufferToImage) X(vkCmdCopyImageToBuffer) X(vkCmdBlitImage) \
  X(vkCreateRenderPass) X(vkDestroyRenderPass) X(vkCreateFramebuffer) X(vkDestroyFramebuffer) \
  X(vkCmdBeginRenderPass) X(vkCmdEndRenderPass) \
  X(vkGetMemoryFdPropertiesKHR) X(vkImportSemaphoreFdKHR) X(vkGetSemaphoreFdKHR) X(vkInvalidateMappedMemoryRanges) \
  X(vkGetImageDrmFormatModifierPropertiesEXT) X(vkCmdBeginRendering) X(vkCmdBeginRenderingKHR) \
  X(vkCreateSamplerYcbcrConversion) X(vkDestroySamplerYcbcrConversion) X(vkGetMemoryFdKHR)
// clang-format on

/// The entry points that we call, for one instance and device. One that the driver lacks is null.
struct Functions {
#define YUVGPU_DECLARE(name) PFN_##name name = nullptr;
  YUVGPU_VULKAN_GLOBAL_FUNCTIONS(YUVGPU_DECLARE)
  YUVGPU_VULKAN_INSTANCE_FUNCTIONS(YUVGPU_DECLARE)
  YUVGPU_VULKAN_DEVICE_FUNCTIONS(YUVGPU_DECLARE)
#undef YUVGPU_DECLARE
};

/// The system's loader, opened on first use so that programs start without it.
PFN_vkGetInstanceProcAddr system_loader();

Functions load_functions(PFN_vkGetInstanceProcAddr loader, VkInstance instance = VK_NULL_HANDLE,
                         VkDevice device = VK_NULL_HANDLE);

std::string to_string(VkResult result);
std::string to_string(VkFormat format);
std::string to_string(VkImageLayout layout);
std::string usage_text(VkImageUsageFlags usage);

/// Throws on an error. `action` completes "cannot ...".
void check(VkResult result, const char* action);

}  // namespace yuvgpu::vulkan
