#include "support/interposer.hpp"

#include <unistd.h>

#include <cstring>
#include <span>
#include <string_view>

#include "dmabuf/mapping.hpp"
#include "support/test.hpp"
#include "vulkan/functions.hpp"

namespace yuvgpu::test {
namespace {

Interposer* active = nullptr;

template <class Function>
Function real = nullptr;

/// Several Vulkan functions share a type, so a line number tells them apart.
template <int Id, class Function>
struct Counted;

template <int Id, class... Args>
struct Counted<Id, VkResult (*)(Args...)> {
  static inline VkResult (*next)(Args...) = nullptr;
  static VkResult call(Args... args) {
    return active->creations++ == active->fail_at ? VK_ERROR_OUT_OF_DEVICE_MEMORY : next(args...);
  }
};

VkResult create_image(VkDevice device, const VkImageCreateInfo* info, const VkAllocationCallbacks* allocator,
                      VkImage* image) {
  for (const auto* link = static_cast<const VkBaseInStructure*>(info->pNext); link != nullptr; link = link->pNext) {
    if (link->sType != VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT) continue;
    const auto* place = reinterpret_cast<const VkImageDrmFormatModifierExplicitCreateInfoEXT*>(link)->pPlaneLayouts;
    if (active->hides_ignored_offsets) const_cast<VkSubresourceLayout*>(place)->offset = 0;
    const VkDeviceSize pitch = place->rowPitch;
    if (pitch % 64 != 0) ++active->odd_pitches;
    if (pitch % active->pitch_multiple != 0) return VK_ERROR_INVALID_DRM_FORMAT_MODIFIER_PLANE_LAYOUT_EXT;
  }
  VkImageCreateInfo actual = *info;
  const VkExternalMemoryImageCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO, nullptr,
                                                 VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT};
  if (active->imports_multi_planar && info->tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT) {
    actual.pNext = &external;
    actual.tiling = VK_IMAGE_TILING_LINEAR;
  }
  return real<PFN_vkCreateImage>(device, &actual, allocator, image);
}

VkResult create_view(VkDevice device, const VkImageViewCreateInfo* info, const VkAllocationCallbacks* allocator,
                     VkImageView* view) {
  VkImageViewCreateInfo actual = *info;
  const auto replace_format = [&](VkFormat ten_bits, VkFormat twelve_bits, VkFormat words) {
    if (active->has_padded_formats && (info->format == ten_bits || info->format == twelve_bits)) actual.format = words;
  };
  replace_format(VK_FORMAT_R10X6_UNORM_PACK16, VK_FORMAT_R12X4_UNORM_PACK16, VK_FORMAT_R16_UNORM);
  replace_format(VK_FORMAT_R10X6G10X6_UNORM_2PACK16, VK_FORMAT_R12X4G12X4_UNORM_2PACK16, VK_FORMAT_R16G16_UNORM);
  return real<PFN_vkCreateImageView>(device, &actual, allocator, view);
}

void get_layout(VkDevice device, VkImage image, const VkImageSubresource* part, VkSubresourceLayout* layout) {
  VkImageSubresource asked = *part;
  if (active->imports_multi_planar && part->aspectMask >= VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT)
    asked.aspectMask = part->aspectMask / VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT * VK_IMAGE_ASPECT_PLANE_0_BIT;
  real<PFN_vkGetImageSubresourceLayout>(device, image, &asked, layout);
  if (active->ignores_offsets) layout->offset = 0;
}

VkResult create_pipelines(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                          const VkComputePipelineCreateInfo* infos, const VkAllocationCallbacks* allocator,
                          VkPipeline* pipelines) {
  ++active->pipelines;
  active->cache_used = cache;
  return real<PFN_vkCreateComputePipelines>(device, cache, count, infos, allocator, pipelines);
}

VkResult create_graphics(VkDevice device, VkPipelineCache cache, std::uint32_t count,
                         const VkGraphicsPipelineCreateInfo* infos, const VkAllocationCallbacks* allocator,
                         VkPipeline* pipelines) {
  ++active->pipelines;
  return real<PFN_vkCreateGraphicsPipelines>(device, cache, count, infos, allocator, pipelines);
}

void destroy_pipeline(VkDevice device, VkPipeline pipeline, const VkAllocationCallbacks* allocator) {
  ++active->destroyed_pipelines;
  real<PFN_vkDestroyPipeline>(device, pipeline, allocator);
}

void upload(VkCommandBuffer commands, VkBuffer buffer, VkImage image, VkImageLayout layout, std::uint32_t count,
            const VkBufferImageCopy* regions) {
  ++active->uploads;
  real<PFN_vkCmdCopyBufferToImage>(commands, buffer, image, layout, count, regions);
}

void dispatch(VkCommandBuffer commands, std::uint32_t x, std::uint32_t y, std::uint32_t z) {
  ++active->dispatches;
  real<PFN_vkCmdDispatch>(commands, x, y, z);
}

void begin_label(VkCommandBuffer commands, const VkDebugUtilsLabelEXT* label) {
  active->labels.emplace_back(label->pLabelName);
  real<PFN_vkCmdBeginDebugUtilsLabelEXT>(commands, label);
}

void barrier(VkCommandBuffer commands, VkPipelineStageFlags from, VkPipelineStageFlags to, VkDependencyFlags flags,
             std::uint32_t memory_count, const VkMemoryBarrier* memory, std::uint32_t buffer_count,
             const VkBufferMemoryBarrier* buffers, std::uint32_t image_count, const VkImageMemoryBarrier* images) {
  const auto count_transfers = [](const auto& barriers) {
    for (const auto& one : barriers) {
      if (one.srcQueueFamilyIndex == VK_QUEUE_FAMILY_FOREIGN_EXT) ++active->foreign_resources;
      if (one.dstQueueFamilyIndex == VK_QUEUE_FAMILY_FOREIGN_EXT) --active->foreign_resources;
    }
  };
  count_transfers(std::span(buffers, buffer_count));
  count_transfers(std::span(images, image_count));
  real<PFN_vkCmdPipelineBarrier>(commands, from, to, flags, memory_count, memory, buffer_count, buffers, image_count,
                                 images);
}

VkResult submit(VkQueue queue, std::uint32_t count, const VkSubmitInfo* infos, VkFence fence) {
  ++active->submissions;
  return active->lost ? VK_ERROR_DEVICE_LOST : real<PFN_vkQueueSubmit>(queue, count, infos, fence);
}

VkResult wait(VkDevice device, std::uint32_t count, const VkFence* fences, VkBool32 all, std::uint64_t timeout) {
  const VkResult result = real<PFN_vkWaitForFences>(device, count, fences, all, timeout);
  return active->lost ? VK_ERROR_DEVICE_LOST : result;
}

VkResult set_name(VkDevice device, const VkDebugUtilsObjectNameInfoEXT* info) {
  active->names.emplace_back(info->pObjectName);
  return real<PFN_vkSetDebugUtilsObjectNameEXT>(device, info);
}

void get_properties(VkPhysicalDevice device, VkPhysicalDeviceProperties* properties) {
  real<PFN_vkGetPhysicalDeviceProperties>(device, properties);
  if (!active->discrete) return;
  properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
  properties->limits.maxImageDimension2D = 4096;
}

// The driver's one type of memory appears as two. Type 1 is the cached one.
void get_memory(VkPhysicalDevice device, VkPhysicalDeviceMemoryProperties* memory) {
  real<PFN_vkGetPhysicalDeviceMemoryProperties>(device, memory);
  if (!active->cached_is_not_coherent) return;
  memory->memoryTypeCount = 2;
  memory->memoryTypes[1] = memory->memoryTypes[0];
  memory->memoryTypes[0].propertyFlags &= ~VkMemoryPropertyFlags{VK_MEMORY_PROPERTY_HOST_CACHED_BIT};
  memory->memoryTypes[1].propertyFlags &= ~VkMemoryPropertyFlags{VK_MEMORY_PROPERTY_HOST_COHERENT_BIT};
}

void get_requirements(VkDevice device, VkBuffer buffer, VkMemoryRequirements* requirements) {
  real<PFN_vkGetBufferMemoryRequirements>(device, buffer, requirements);
  if (active->cached_is_not_coherent) requirements->memoryTypeBits = 0b11;
}

void get_format(VkPhysicalDevice device, VkFormat format, VkFormatProperties2* properties) {
  real<PFN_vkGetPhysicalDeviceFormatProperties2>(device, format, properties);
  const bool has_two_channels = format == VK_FORMAT_R8G8_UNORM || format == VK_FORMAT_R16G16_UNORM;
  auto* list = static_cast<VkDrmFormatModifierPropertiesListEXT*>(properties->pNext);
  if (active->lists_two_channels || !has_two_channels || list == nullptr) return;
  if (list->pDrmFormatModifierProperties != nullptr) return;
  list->drmFormatModifierCount = 0;
}

VkResult get_image_format(VkPhysicalDevice device, const VkPhysicalDeviceImageFormatInfo2* info,
                          VkImageFormatProperties2* answer) {
  VkPhysicalDeviceImageFormatInfo2 asked = *info;
  const VkPhysicalDeviceExternalImageFormatInfo external{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
                                                         nullptr, VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT};
  if (active->imports_multi_planar && info->tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT) {
    asked.pNext = &external;
    asked.tiling = VK_IMAGE_TILING_LINEAR;
  }
  return real<PFN_vkGetPhysicalDeviceImageFormatProperties2>(device, &asked, answer);
}

void get_external_buffer(VkPhysicalDevice device, const VkPhysicalDeviceExternalBufferInfo* info,
                         VkExternalBufferProperties* answer) {
  real<PFN_vkGetPhysicalDeviceExternalBufferProperties>(device, info, answer);
  if (!active->imports_buffers) answer->externalMemoryProperties = {};
}

/// Gives the driver another buffer than the one that is being imported.
void swap_buffer(const VkImportMemoryFdInfoKHR& from_fd) {
  const std::size_t length = length_of_dmabuf(from_fd.fd);
  const UniqueFd other = shareable_memory(length);
  if (active->imports_snapshots)
    std::memcpy(map_file(other.get(), length, 0, CpuUse::write).get(), map_file(from_fd.fd, length).get(), length);
  ::dup2(other.get(), from_fd.fd);
}

VkResult allocate(VkDevice device, const VkMemoryAllocateInfo* info, const VkAllocationCallbacks* allocator,
                  VkDeviceMemory* memory) {
  ++active->allocations;
  const auto* from_fd = static_cast<const VkImportMemoryFdInfoKHR*>(info->pNext);
  const bool is_import = from_fd != nullptr && from_fd->sType == VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR;
  if (is_import && (active->imports_zeros || active->imports_snapshots)) swap_buffer(*from_fd);
  VkMemoryAllocateInfo actual = *info;
  if (active->cached_is_not_coherent) actual.memoryTypeIndex = 0;
  return real<PFN_vkAllocateMemory>(device, &actual, allocator, memory);
}

VkResult invalidate(VkDevice device, std::uint32_t count, const VkMappedMemoryRange* ranges) {
  ++active->invalidations;
  return real<PFN_vkInvalidateMappedMemoryRanges>(device, count, ranges);
}

constexpr std::string_view portability_subset = "VK_KHR_portability_subset";

VkResult create_instance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                         VkInstance* instance) {
  const bool lists_subsets = (info->flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR) != 0;
  if (active->is_portability_subset && !lists_subsets) return VK_ERROR_INCOMPATIBLE_DRIVER;
  return real<PFN_vkCreateInstance>(info, allocator, instance);
}

VkResult list_extensions(VkPhysicalDevice device, const char* layer, std::uint32_t* count,
                         VkExtensionProperties* items) {
  if (!active->is_portability_subset)
    return real<PFN_vkEnumerateDeviceExtensionProperties>(device, layer, count, items);
  *count = 1;
  if (items != nullptr) portability_subset.copy(items->extensionName, portability_subset.size());
  return VK_SUCCESS;
}

VkResult create_device(VkPhysicalDevice gpu, const VkDeviceCreateInfo* info, const VkAllocationCallbacks* allocator,
                       VkDevice* device) {
  VkDeviceCreateInfo actual = *info;
  if (active->is_portability_subset) {
    if (info->enabledExtensionCount != 1 || info->ppEnabledExtensionNames[0] != portability_subset)
      return VK_ERROR_INITIALIZATION_FAILED;
    actual.enabledExtensionCount = 0;
  }
  return real<PFN_vkCreateDevice>(gpu, &actual, allocator, device);
}

PFN_vkVoidFunction get_device_function(VkDevice device, const char* name);

template <class Function>
void replace(PFN_vkVoidFunction& function, Function& keep, Function with) {
  keep = reinterpret_cast<Function>(function);
  function = reinterpret_cast<PFN_vkVoidFunction>(with);
}

PFN_vkVoidFunction intercept(std::string_view name, PFN_vkVoidFunction function) {
  if (function == nullptr) return nullptr;
#define REPLACE(vk, with) \
  if (name == #vk) replace(function, real<PFN_##vk>, with)
#define COUNT(vk) \
  if (name == #vk) replace(function, Counted<__LINE__, PFN_##vk>::next, Counted<__LINE__, PFN_##vk>::call)
  REPLACE(vkGetDeviceProcAddr, get_device_function);
  REPLACE(vkCreateInstance, create_instance);
  REPLACE(vkEnumerateDeviceExtensionProperties, list_extensions);
  REPLACE(vkCreateDevice, create_device);
  REPLACE(vkCreateImage, create_image);
  REPLACE(vkCreateImageView, create_view);
  REPLACE(vkGetImageSubresourceLayout, get_layout);
  REPLACE(vkCreateComputePipelines, create_pipelines);
  REPLACE(vkCreateGraphicsPipelines, create_graphics);
  REPLACE(vkDestroyPipeline, destroy_pipeline);
  REPLACE(vkCmdCopyBufferToImage, upload);
  REPLACE(vkCmdDispatch, dispatch);
  REPLACE(vkCmdBeginDebugUtilsLabelEXT, begin_label);
  REPLACE(vkCmdPipelineBarrier, barrier);
  REPLACE(vkQueueSubmit, submit);
  REPLACE(vkWaitForFences, wait);
  REPLACE(vkSetDebugUtilsObjectNameEXT, set_name);
  REPLACE(vkGetPhysicalDeviceProperties, get_properties);
  REPLACE(vkGetPhysicalDeviceFormatProperties2, get_format);
  REPLACE(vkGetPhysicalDeviceImageFormatProperties2, get_image_format);
  REPLACE(vkGetPhysicalDeviceExternalBufferProperties, get_external_buffer);
  REPLACE(vkGetPhysicalDeviceMemoryProperties, get_memory);
  REPLACE(vkGetBufferMemoryRequirements, get_requirements);
  REPLACE(vkAllocateMemory, allocate);
  REPLACE(vkInvalidateMappedMemoryRanges, invalidate);
  COUNT(vkCreateDevice);
  COUNT(vkAllocateMemory);
  COUNT(vkMapMemory);
  COUNT(vkCreateBuffer);
  COUNT(vkBindBufferMemory);
  COUNT(vkCreateImage);
  COUNT(vkBindImageMemory);
  COUNT(vkCreateImageView);
  COUNT(vkCreateSampler);
  COUNT(vkCreateDescriptorSetLayout);
  COUNT(vkCreateDescriptorPool);
  COUNT(vkAllocateDescriptorSets);
  COUNT(vkCreatePipelineLayout);
  COUNT(vkCreateShaderModule);
  COUNT(vkCreateComputePipelines);
  COUNT(vkCreateGraphicsPipelines);
  COUNT(vkCreateCommandPool);
  COUNT(vkAllocateCommandBuffers);
  COUNT(vkCreateFence);
  COUNT(vkCreateSemaphore);
  COUNT(vkCreateQueryPool);
  return function;
}

PFN_vkVoidFunction get_device_function(VkDevice device, const char* name) {
  return intercept(name, real<PFN_vkGetDeviceProcAddr>(device, name));
}

PFN_vkVoidFunction get_instance_function(VkInstance instance, const char* name) {
  if (std::string_view(name) == "vkGetInstanceProcAddr")
    return reinterpret_cast<PFN_vkVoidFunction>(get_instance_function);
  return intercept(name, vulkan::system_loader()(instance, name));
}

}  // namespace

Interposer::Interposer() { active = this; }
Interposer::~Interposer() { active = nullptr; }
PFN_vkGetInstanceProcAddr Interposer::loader() { return get_instance_function; }

}  // namespace yuvgpu::test
