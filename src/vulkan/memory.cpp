#include "vulkan/memory.hpp"

namespace yuvgpu::vulkan {

std::span<const std::uint8_t> read_mapped(const Context& context, const Buffer& buffer) {
  if (!buffer.memory.coherent) {
    const VkMappedMemoryRange all{VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, nullptr, buffer.memory.handle, 0,
                                  VK_WHOLE_SIZE};
    check(context.vk.vkInvalidateMappedMemoryRanges(context.host.device, 1, &all), "read the result");
  }
  return {buffer.memory.mapped, buffer.size};
}

void check_storage_range(const Context& context, std::size_t size, const char* what) {
  const std::uint32_t limit = context.properties.limits.maxStorageBufferRange;
  if (size > limit)
    fail(ErrorCode::unsupported, "{} needs {} bytes, and the device's limit (maxStorageBufferRange) is {}", what, size,
         limit);
}

Buffer create_buffer(const Context& context, std::size_t size, VkBufferUsageFlags usage, const char* what,
                     const void* next) {
  if ((usage & VK_BUFFER_USAGE_STORAGE_BUFFER_BIT) != 0) check_storage_range(context, size, what);
  const VkBufferCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .pNext = next, .size = size, .usage = usage};
  return {
      {}, context.make(context.vk.vkCreateBuffer, context.vk.vkDestroyBuffer, info, VK_OBJECT_TYPE_BUFFER, what), size};
}

Buffer make_buffer(const Context& context, std::size_t size, VkBufferUsageFlags usage, Memory kind, const char* what) {
  Buffer buffer = create_buffer(context, size, usage, what);
  VkMemoryRequirements needs{};
  context.vk.vkGetBufferMemoryRequirements(context.host.device, buffer.handle.get(), &needs);
  buffer.memory = allocate(context, needs, kind, Occupant::linear);
  check(context.vk.vkBindBufferMemory(context.host.device, buffer.handle.get(), buffer.memory.handle,
                                      buffer.memory.offset),
        "bind a buffer's memory");
  return buffer;
}

VkImageCreateInfo image_info(VkFormat format, Size size, VkImageUsageFlags usage) {
  return {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
          .imageType = VK_IMAGE_TYPE_2D,
          .format = format,
          .extent = extent_of(size),
          .mipLevels = 1,
          .arrayLayers = 1,
          .samples = VK_SAMPLE_COUNT_1_BIT,
          .tiling = VK_IMAGE_TILING_OPTIMAL,
          .usage = usage};
}

Image make_image(const Context& context, const VkImageCreateInfo& info, Memory kind, const char* what) {
  if (!can_create(context, info)) {
    fail(ErrorCode::unsupported, "{} of {}x{} {} is beyond the device, whose limit is {} a side", what,
         info.extent.width, info.extent.height, to_string(info.format), context.max_texture_side());
  }
  Image image;
  image.handle = context.make(context.vk.vkCreateImage, context.vk.vkDestroyImage, info, VK_OBJECT_TYPE_IMAGE, what);
  VkMemoryRequirements needs{};
  context.vk.vkGetImageMemoryRequirements(context.host.device, image.handle.get(), &needs);
  const Occupant occupant = info.tiling == VK_IMAGE_TILING_OPTIMAL ? Occupant::optimal_image : Occupant::linear;
  image.memory = allocate(context, needs, kind, occupant);
  check(context.vk.vkBindImageMemory(context.host.device, image.handle.get(), image.memory.handle, image.memory.offset),
        "bind an image's memory");
  const VkImageSubresourceRange all_levels{VK_IMAGE_ASPECT_COLOR_BIT, 0, info.mipLevels, 0, 1};
  image.view = make_view(context, image.handle.get(), info.format, info.usage, all_levels);
  return image;
}

Owned<VkImageView> make_view(const Context& context, VkImage image, VkFormat format, VkImageUsageFlags usage,
                             const VkImageSubresourceRange& range, const void* next) {
  const VkImageViewUsageCreateInfo only{VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO, next, usage};
  const VkImageViewCreateInfo info{
      VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, &only, 0, image, VK_IMAGE_VIEW_TYPE_2D, format, {}, range};
  return context.make(context.vk.vkCreateImageView, context.vk.vkDestroyImageView, info, VK_OBJECT_TYPE_IMAGE_VIEW,
                      "an image view");
}

bool can_create(const Context& context, const VkImageCreateInfo& info, const void* question, void* answer) {
  const VkPhysicalDeviceImageFormatInfo2 query{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
                                               question,
                                               info.format,
                                               info.imageType,
                                               info.tiling,
                                               info.usage,
                                               info.flags};
  VkImageFormatProperties2 limits{VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2, answer};
  const VkResult result =
      context.vk.vkGetPhysicalDeviceImageFormatProperties2(context.host.physical_device, &query, &limits);
  if (result == VK_ERROR_FORMAT_NOT_SUPPORTED) return false;
  check(result, "query an image format");
  const VkExtent3D most = limits.imageFormatProperties.maxExtent;
  return info.extent.width <= most.width && info.extent.height <= most.height;
}

}  // namespace yuvgpu::vulkan
