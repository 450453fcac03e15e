#pragma once

#include <yuvgpu/yuvgpu_vulkan.h>

#include <vector>
#include <yuvgpu/vulkan/stream.hpp>

#include "api/c_video.hpp"

// From the types of yuvgpu_vulkan.h to ours.
namespace yuvgpu::capi {

template <>
inline constexpr std::size_t first_released_size<yuvgpu_vulkan_host> = offsetof(yuvgpu_vulkan_host, memory);
template <>
inline constexpr std::size_t first_released_size<yuvgpu_vulkan_draw_pass> = offsetof(yuvgpu_vulkan_draw_pass,
                                                                                     render_area);

inline std::span<const char* const> list_of(const char* const* names, std::uint32_t count, const char* what) {
  return count != 0 ? std::span(&need(names, what), count) : std::span<const char* const>();
}

inline vulkan::ImageUse use_of(const yuvgpu_vulkan_image_use& given, vulkan::ImageUse use) {
  if (given.layout != VK_IMAGE_LAYOUT_UNDEFINED) use.layout = given.layout;
  return given.stages != 0 ? vulkan::ImageUse{use.layout, given.stages, given.access} : use;
}

inline vulkan::Placement placement_of(const yuvgpu_vulkan_placement* placement) {
  const yuvgpu_vulkan_placement given = read(placement, "placement");
  const vulkan::Placement defaults;
  return {{given.x, given.y}, use_of(given.before, defaults.before), use_of(given.after, defaults.after)};
}

inline vulkan::TargetImage image_of(const yuvgpu_vulkan_target_image* image) {
  const yuvgpu_vulkan_target_image given = read(&need(image, "image"), "image");
  return {given.image, given.format, given.usage,     size_of(given.size),
          given.flags, given.tiling, given.mip_level, given.array_layer};
}

inline vulkan::Host host_of(const yuvgpu_vulkan_host* host) {
  const yuvgpu_vulkan_host given = read(&need(host, "host"), "host");
  return {given.instance,
          given.physical_device,
          given.device,
          given.queue_family,
          given.get_instance_proc_addr,
          given.api_version != 0 ? given.api_version : VK_API_VERSION_1_1,
          list_of(given.instance_extensions, given.instance_extension_count, "instance_extensions"),
          list_of(given.device_extensions, given.device_extension_count, "device_extensions"),
          given.features != nullptr ? *given.features : VkPhysicalDeviceFeatures{},
          given.pipeline_cache,
          given.allocator,
          given.memory != nullptr ? *given.memory : yuvgpu_vulkan_memory_callbacks{},
          given.sampler_ycbcr_conversion != 0};
}

inline vulkan::DrawPass pass_of(const yuvgpu_vulkan_draw_pass* pass) {
  const yuvgpu_vulkan_draw_pass given = read(&need(pass, "pass"), "pass");
  return {.render_pass = given.render_pass,
          .subpass = given.subpass,
          .format = given.format,
          .samples = static_cast<VkSampleCountFlagBits>(std::max(given.samples, 1U)),
          .depth_format = given.depth_format,
          .stencil_format = given.stencil_format,
          .render_area = rect_of(given.render_area),
          .colour_attachments = std::max(given.colour_attachments, 1U),
          .other_formats = std::to_array(given.other_formats)};
}

}  // namespace yuvgpu::capi
