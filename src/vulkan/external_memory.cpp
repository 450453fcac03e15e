#include "vulkan/external_memory.hpp"

#include "base/fixed_list.hpp"
#include "base/numbers.hpp"
#include "dmabuf/import_chain.hpp"
#include "dmabuf/mapping.hpp"

namespace yuvgpu::vulkan {
namespace {

constexpr VkExternalMemoryHandleTypeFlagBits dma_buf = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;

bool importable(const VkExternalMemoryProperties& properties) {
  return (properties.externalMemoryFeatures & VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT) != 0;
}

bool is_software(const Context& context) { return context.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU; }

/// The memory is always dedicated to its resource, which some drivers demand and all allow.
Allocation import_memory(const Context& context, int borrowed, VkMemoryRequirements needs,
                         const VkMemoryDedicatedAllocateInfo& owner) {
  if (is_software(context)) check_software_driver_takes(borrowed);
  const std::size_t length = length_of_dmabuf(borrowed);
  if (needs.size > length) {
    fail(ErrorCode::unsupported,
         "the driver needs {} bytes, and the buffer has {}; a buffer with a spare page after the frame would do, as "
         "would the gles backend on a Raspberry Pi",
         needs.size, length);
  }
  VkMemoryFdPropertiesKHR properties{VK_STRUCTURE_TYPE_MEMORY_FD_PROPERTIES_KHR};
  check(context.vk.vkGetMemoryFdPropertiesKHR(context.host.device, dma_buf, borrowed, &properties),
        "query the DMA-BUF");
  needs.memoryTypeBits &= properties.memoryTypeBits;
  UniqueFd fd = UniqueFd::duplicate(borrowed);
  const VkImportMemoryFdInfoKHR from_fd{VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, &owner, dma_buf, fd.get()};
  Allocation memory = allocate_alone(context, needs, Memory::device, &from_fd);
  fd.release();  // Only an import that succeeds takes the fd.
  return memory;
}

void check_importable(const Context& context, const VkImageCreateInfo& info, std::uint64_t tiling) {
  const VkPhysicalDeviceImageDrmFormatModifierInfoEXT modifier{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT, nullptr, tiling};
  const VkPhysicalDeviceExternalImageFormatInfo question{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
                                                         &modifier, dma_buf};
  VkExternalImageFormatProperties answer{VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
  if (!can_create(context, info, &question, &answer) || !importable(answer.externalMemoryProperties)) {
    fail(ErrorCode::unsupported, "the driver imports no {} {} image of {}x{}", modifier_text(tiling),
         to_string(info.format), info.extent.width, info.extent.height);
  }
}

/// NVK and Honeykrisp have ignored the offset that they were given, and read chroma from the luma's bytes.
void check_layout_was_taken(const Context& context, VkImage image, std::span<const DmabufPlane> planes, bool is_linear,
                            const std::string& what) {
  // Lavapipe reads from the offset that it was given, but always reports 0.
  const bool reports_offsets = !is_software(context);
  VkImageSubresource part{VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT, 0, 0};
  for (const DmabufPlane& given : planes) {
    VkSubresourceLayout taken{};
    context.vk.vkGetImageSubresourceLayout(context.host.device, image, &part, &taken);
    if ((reports_offsets && taken.offset != given.offset) || (is_linear && taken.rowPitch != given.stride)) {
      fail(ErrorCode::unsupported,
           "{} has offset {} and pitch {}, and the driver would read it with offset {} and pitch {}", what,
           given.offset, given.stride, taken.offset, taken.rowPitch);
    }
    part.aspectMask <<= 1U;
  }
}

/// With no memory yet. `needed` is one feature, which `verb` names.
Buffer external_buffer(const Context& context, std::size_t size, VkExternalMemoryFeatureFlagBits needed,
                       const char* verb) {
  require_extensions(context.missing_for_buffers);
  constexpr VkBufferUsageFlags usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
  const VkPhysicalDeviceExternalBufferInfo question{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO, nullptr, 0,
                                                    usage, dma_buf};
  VkExternalBufferProperties answer{VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
  context.vk.vkGetPhysicalDeviceExternalBufferProperties(context.host.physical_device, &question, &answer);
  if ((answer.externalMemoryProperties.externalMemoryFeatures & needed) == 0)
    fail(ErrorCode::unsupported, "the driver {} no storage buffer", verb);
  const VkExternalMemoryBufferCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO, nullptr,
                                                  dma_buf};
  return create_buffer(context, size, usage, "a buffer over a DMA-BUF", &external);
}

VkMemoryRequirements needs_of(const Context& context, const Buffer& buffer) {
  VkMemoryRequirements needs{};
  context.vk.vkGetBufferMemoryRequirements(context.host.device, buffer.handle.get(), &needs);
  return needs;
}

VkMemoryDedicatedAllocateInfo dedicated_to(const Buffer& buffer) {
  return {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, nullptr, VK_NULL_HANDLE, buffer.handle.get()};
}

}  // namespace

void require_extensions(const std::string& missing) {
  if (!missing.empty()) fail(ErrorCode::unsupported, "the device lacks or has not enabled {}", missing);
}

VkFormatFeatureFlags check_listed(const Context& context, VkFormat format, std::uint64_t modifier,
                                  std::size_t memory_planes) {
  const auto listed = context.modifier_properties(format, modifier);
  if (!listed || (listed->drmFormatModifierTilingFeatures & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT) == 0) {
    fail(ErrorCode::unsupported, "the driver does not list the modifier {} for {} textures", modifier_text(modifier),
         to_string(format));
  }
  if (listed->drmFormatModifierPlaneCount != memory_planes) {
    fail(ErrorCode::unsupported, "with the modifier {}, {} has {} parts in memory, and not {}", modifier_text(modifier),
         to_string(format), listed->drmFormatModifierPlaneCount, memory_planes);
  }
  return listed->drmFormatModifierTilingFeatures;
}

Image import_image(const Context& context, VkImageCreateInfo info, std::uint64_t modifier,
                   std::span<const DmabufPlane> planes, const std::string& what) {
  const Functions& vk = context.vk;
  FixedList<VkSubresourceLayout, max_planes> places;
  for (const DmabufPlane& plane : planes) places.push_back({.offset = plane.offset, .rowPitch = plane.stride});
  const VkImageDrmFormatModifierExplicitCreateInfoEXT layout{
      VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT, nullptr, modifier,
      static_cast<std::uint32_t>(places.size()), places.begin()};
  const VkExternalMemoryImageCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO, &layout, dma_buf};
  info.pNext = &external;
  info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
  check_importable(context, info, modifier);

  Image image;
  image.handle = context.make(vk.vkCreateImage, vk.vkDestroyImage, info, VK_OBJECT_TYPE_IMAGE,
                              fmt::format("{} with pitch {} and offset {}", what, planes[0].stride, planes[0].offset));
  check_layout_was_taken(context, image.handle.get(), planes, modifier == linear_modifier, what);
  VkMemoryRequirements needs{};
  vk.vkGetImageMemoryRequirements(context.host.device, image.handle.get(), &needs);
  image.memory = import_memory(context, planes[0].fd, needs,
                               {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, nullptr, image.handle.get()});
  check(vk.vkBindImageMemory(context.host.device, image.handle.get(), image.memory.handle, 0), "bind the DMA-BUF");
  return image;
}

Buffer import_buffer(const Context& context, int fd, std::size_t length) {
  Buffer buffer = external_buffer(context, length, VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT, "imports");
  buffer.memory = import_memory(context, fd, needs_of(context, buffer), dedicated_to(buffer));
  check(context.vk.vkBindBufferMemory(context.host.device, buffer.handle.get(), buffer.memory.handle, 0),
        "bind the DMA-BUF");
  return buffer;
}

Buffer import_buffer(const Context& context, const DmabufFrame& frame, int index) {
  require_extensions(context.missing_for_buffers);
  checked_length(frame, index);
  return import_buffer(context, frame.fd(index), round_up(frame.layout().required_bytes(index), std::size_t{4}));
}

UniqueFd export_memory(const Context& context, std::size_t length) {
  Buffer buffer = external_buffer(context, length, VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT, "exports");
  const VkMemoryDedicatedAllocateInfo owner = dedicated_to(buffer);
  const VkExportMemoryAllocateInfo exported{VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO, &owner, dma_buf};
  buffer.memory = allocate_alone(context, needs_of(context, buffer), Memory::download, &exported);
  const VkMemoryGetFdInfoKHR request{VK_STRUCTURE_TYPE_MEMORY_GET_FD_INFO_KHR, nullptr, buffer.memory.handle, dma_buf};
  int fd = -1;
  check(context.vk.vkGetMemoryFdKHR(context.host.device, &request, &fd), "export a DMA-BUF");
  return UniqueFd(fd);
}

}  // namespace yuvgpu::vulkan
