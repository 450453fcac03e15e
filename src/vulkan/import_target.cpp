// RGB targets over DMA-BUFs.
#include "dmabuf/rgb.hpp"
#include "vulkan/external_memory.hpp"
#include "vulkan/target.hpp"

namespace yuvgpu::vulkan {
namespace {

TargetState import_as_image(const SharedBindings& bindings, const RgbDmabuf& picture) {
  const RgbDmabuf rgb = checked_rgb_image(picture, false);
  require_extensions(bindings->missing_for_images);
  const bool is_bgra = rgb.format == RgbFormat::bgra8;
  const VkFormat format = is_bgra ? VK_FORMAT_B8G8R8A8_UNORM : image_format(rgb.format);
  const VkFormatFeatureFlags features = check_listed(*bindings, format, rgb.modifier);
  VkImageUsageFlags usage = 0;
  if ((features & VK_FORMAT_FEATURE_TRANSFER_DST_BIT) != 0) usage |= VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  if ((features & VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT) != 0) usage |= VK_IMAGE_USAGE_STORAGE_BIT;
  if (usage == 0) fail(ErrorCode::unsupported, "the driver cannot write {} with that modifier", to_string(format));

  Image image = import_image(*bindings, image_info(format, rgb.size, usage), rgb.modifier,
                             std::array{DmabufPlane{rgb.fd, rgb.offset, rgb.stride}}, "the target");
  TargetState target =
      make_target(bindings, {image.handle.get(), format, usage, rgb.size, 0, VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT});
  target.is_imported = true;
  target.imported_image = std::move(image);
  return target;
}

TargetState import_as_buffer(const SharedBindings& bindings, const RgbDmabuf& picture) {
  const RgbDmabuf rgb = checked_rgb(picture);
  check_gpu_writes(rgb.format);
  if (rgb.modifier != linear_modifier) fail(ErrorCode::unsupported, "only a linear picture can be written as a buffer");
  const std::size_t pixel_bytes = bytes_per_pixel(rgb.format);
  if (rgb.offset % pixel_bytes != 0 || rgb.stride % pixel_bytes != 0)
    fail(ErrorCode::unsupported, "the offset {} and the stride {} are not both whole pixels", rgb.offset, rgb.stride);

  Buffer buffer = import_buffer(*bindings, as_frame(rgb), 0);
  TargetState target = make_buffer_target(bindings, buffer, rgb.format, rgb.size);
  target.destination.pitch = static_cast<int>(rgb.stride / pixel_bytes);
  target.destination.corner = {static_cast<int>(rgb.offset / pixel_bytes), 0};
  target.is_imported = true;
  target.imported_buffer = std::move(buffer);
  return target;
}

}  // namespace

TargetState import_target(const SharedBindings& bindings, const RgbDmabuf& picture, ImportMode mode) {
  return mode == ImportMode::dmabuf_buffer ? import_as_buffer(bindings, picture) : import_as_image(bindings, picture);
}

}  // namespace yuvgpu::vulkan
