#pragma once

#include <optional>

#include "vulkan/allocation.hpp"

// Buffers and images with their memory.
namespace yuvgpu::vulkan {

struct Buffer {
  Allocation memory;
  Owned<VkBuffer> handle;
  std::size_t size = 0;
};

struct Image {
  Allocation memory;
  Owned<VkImage> handle;
  Owned<VkImageView> view;
};

inline constexpr VkImageSubresourceRange whole_image{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
inline constexpr VkImageSubresourceLayers first_layer{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};

constexpr VkExtent3D extent_of(Size size) {
  return {static_cast<std::uint32_t>(size.width), static_cast<std::uint32_t>(size.height), 1};
}

/// What the device has written to a buffer of Memory::download, once its commands have finished.
std::span<const std::uint8_t> read_mapped(const Context& context, const Buffer& buffer);

/// Throws if a shader cannot be given that much of a buffer.
void check_storage_range(const Context& context, std::size_t size, const char* what);

/// Without memory.
Buffer create_buffer(const Context& context, std::size_t size, VkBufferUsageFlags usage, const char* what,
                     const void* next = nullptr);
Buffer make_buffer(const Context& context, std::size_t size, VkBufferUsageFlags usage, Memory kind, const char* what);

VkImageCreateInfo image_info(VkFormat format, Size size, VkImageUsageFlags usage);

/// With memory and a view.
Image make_image(const Context& context, const VkImageCreateInfo& info, Memory kind, const char* what);

Owned<VkImageView> make_view(const Context& context, VkImage image, VkFormat format, VkImageUsageFlags usage,
                             const VkImageSubresourceRange& range = whole_image, const void* next = nullptr);

/// Whether such an image can be made. `question` and `answer` are chained to the query.
bool can_create(const Context& context, const VkImageCreateInfo& info, const void* question = nullptr,
                void* answer = nullptr);

}  // namespace yuvgpu::vulkan
