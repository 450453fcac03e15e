#include <array>
#include <yuvgpu/vulkan/host.hpp>

namespace yuvgpu::vulkan {

const Requirements& requirements() noexcept {
  static constexpr std::array device{
      VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME,   VK_EXT_EXTERNAL_MEMORY_DMA_BUF_EXTENSION_NAME,
      VK_EXT_QUEUE_FAMILY_FOREIGN_EXTENSION_NAME, VK_EXT_IMAGE_DRM_FORMAT_MODIFIER_EXTENSION_NAME,
      VK_KHR_IMAGE_FORMAT_LIST_EXTENSION_NAME,    VK_KHR_EXTERNAL_SEMAPHORE_FD_EXTENSION_NAME};
  static constexpr std::array instance{VK_EXT_DEBUG_UTILS_EXTENSION_NAME};
  static constexpr Requirements all{
      .api_version = VK_API_VERSION_1_1,
      .queue_flags = VK_QUEUE_COMPUTE_BIT,
      .dmabuf_buffer_extensions = std::span(device).first(3),
      .dmabuf_image_extensions = std::span(device).first(5),
      .fence_extensions = std::span(device).last(1),
      .optional_device_extensions = device,
      .optional_instance_extensions = instance,
      .optional_features = {.independentBlend = VK_TRUE, .shaderStorageImageWriteWithoutFormat = VK_TRUE}};
  return all;
}

}  // namespace yuvgpu::vulkan
