#include "vulkan/target.hpp"

#include <algorithm>

#include "base/access.hpp"

namespace yuvgpu::vulkan {

using plan::Store;

VkFormat image_format(RgbFormat format) {
  if (format == RgbFormat::rgba16) return VK_FORMAT_R16G16B16A16_UNORM;
  return format == RgbFormat::rgba16f ? VK_FORMAT_R16G16B16A16_SFLOAT : VK_FORMAT_R8G8B8A8_UNORM;
}

RgbFormat memory_order(VkFormat format) {
  switch (format) {
    case VK_FORMAT_R8G8B8A8_UNORM:
    case VK_FORMAT_R8G8B8A8_SRGB: return RgbFormat::rgba8;
    case VK_FORMAT_B8G8R8A8_UNORM:
    case VK_FORMAT_B8G8R8A8_SRGB: return RgbFormat::bgra8;
    case VK_FORMAT_R16G16B16A16_UNORM: return RgbFormat::rgba16;
    case VK_FORMAT_R16G16B16A16_SFLOAT: return RgbFormat::rgba16f;
    default:
      fail(ErrorCode::unsupported,
           "{} is no RGB format of ours; use R8G8B8A8 or B8G8R8A8 (UNORM or SRGB), R16G16B16A16 (UNORM or SFLOAT), or "
           "for a target A2B10G10R10_UNORM or B10G11R11_UFLOAT",
           to_string(format));
  }
}

namespace {

/// As it is before any way of storing to it has been found.
plan::Destination destination_of(const TargetImage& image) {
  plan::Destination destination{
      .size = image.size, .store = Store::buffer, .can_copy = (image.usage & VK_IMAGE_USAGE_TRANSFER_DST_BIT) != 0};
  if (image.format == VK_FORMAT_A2B10G10R10_UNORM_PACK32) {
    destination.format = RgbFormat::rgba16;
    destination.packed = plan::Encoding::packed_unorm10;
  } else if (image.format == VK_FORMAT_B10G11R11_UFLOAT_PACK32) {
    destination.format = RgbFormat::rgba16f;
    destination.packed = plan::Encoding::packed_floats;
  } else {
    destination.format = memory_order(image.format);
  }
  return destination;
}

/// An image with a DRM modifier has that modifier's features, which need not be those of linear tiling.
bool can_store(const Bindings& bindings, const TargetImage& image, VkFormat view) {
  constexpr VkFormatFeatureFlags storage = VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT;
  if (image.tiling != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT) return bindings.supports(view, image.tiling, storage);
  if (bindings.vk.vkGetImageDrmFormatModifierPropertiesEXT == nullptr) {
    refuse("the target has a DRM modifier, but the device was made without {}",
           VK_EXT_IMAGE_DRM_FORMAT_MODIFIER_EXTENSION_NAME);
  }
  VkImageDrmFormatModifierPropertiesEXT own{VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_PROPERTIES_EXT};
  check(bindings.vk.vkGetImageDrmFormatModifierPropertiesEXT(bindings.host.device, image.image, &own),
        "query the target's modifier");
  const auto listed = bindings.modifier_properties(view, own.drmFormatModifier);
  return listed && (listed->drmFormatModifierTilingFeatures & storage) != 0;
}

/// Picks a view that a shader can store to. Returns what is missing if there is none.
std::string try_direct(TargetState& target) {
  const Bindings& bindings = *target.bindings;
  const TargetImage& image = target.image;
  if ((image.usage & VK_IMAGE_USAGE_STORAGE_BIT) == 0) return "VK_IMAGE_USAGE_STORAGE_BIT";
  const bool eight_bit = bytes_per_pixel(target.destination.format) == 4;
  const bool reinterpret = eight_bit && (image.flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) != 0;
  const VkFormat view = reinterpret ? VK_FORMAT_R8G8B8A8_UNORM : image.format;
  if (view == VK_FORMAT_R8G8B8A8_SRGB || view == VK_FORMAT_B8G8R8A8_SRGB) return "VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT";
  if (!can_store(bindings, image, view)) {
    return "a device that can store to " + to_string(view);
  }
  if (view == VK_FORMAT_B8G8R8A8_UNORM || target.destination.packed) {
    if (bindings.host.features.shaderStorageImageWriteWithoutFormat == VK_FALSE) {
      const std::string feature = "the feature shaderStorageImageWriteWithoutFormat";
      return eight_bit ? feature + " or VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT" : feature;
    }
    target.destination.store = Store::image_unformatted;
  } else {
    target.destination.store = plan::image_store(target.destination.format);
  }
  target.view = make_view(bindings, image.image, view, VK_IMAGE_USAGE_STORAGE_BIT, target.range());
  target.descriptors = bindings.destination(target.view.get());
  return {};
}

/// Any one of these usages allows the layout. 0 if it needs none.
VkImageUsageFlags usage_for(VkImageLayout layout) {
  switch (layout) {
    case VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL:
      return VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
    case VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL: return VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    case VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL: return VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    case VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL: return VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    default: return 0;
  }
}

}  // namespace

void TargetState::check_uses(const Placement& placement) const {
  if (is_imported) return;
  for (const ImageUse& use : {placement.before, placement.after}) {
    if (use.stages == 0) refuse("a placement's stages must not be 0");
    const VkImageUsageFlags needed = usage_for(use.layout);
    if (needed != 0 && (image.usage & needed) == 0) {
      refuse("the placement names the layout {}, which the target's usage {} does not allow", to_string(use.layout),
             usage_text(image.usage));
    }
  }
  if (placement.after.layout == VK_IMAGE_LAYOUT_UNDEFINED || placement.after.layout == VK_IMAGE_LAYOUT_PREINITIALIZED) {
    refuse("the target cannot be left in the layout {}", to_string(placement.after.layout));
  }
}

TargetState make_target(const SharedBindings& bindings, const TargetImage& image) {
  if (image.image == VK_NULL_HANDLE) refuse("the target's image is null");
  if (image.size.width < 1 || image.size.height < 1)
    refuse("the target's size is {}x{}", image.size.width, image.size.height);
  TargetState target{bindings, destination_of(image), image, {image.image}};
  const std::string missing = try_direct(target);
  if (!missing.empty() && !target.destination.can_copy) {
    fail(ErrorCode::unsupported, "the {} target cannot be written: it needs VK_IMAGE_USAGE_TRANSFER_DST_BIT, or {}",
         to_string(image.format), missing);
  }
  return target;
}

TargetState make_buffer_target(const SharedBindings& bindings, const Buffer& buffer, RgbFormat format, Size size) {
  return {.bindings = bindings,
          .destination = {size, Store::buffer, format},
          .buffers = {buffer.handle.get()},
          .descriptors = bindings->destination(buffer.handle.get())};
}

Target::Target(std::unique_ptr<State> state) : state_(std::move(state)) {}
Target::Target(Target&&) noexcept = default;
Target& Target::operator=(Target&&) noexcept = default;
Target::~Target() = default;

Size Target::size() const { return detail::Access::state(*this).destination.size; }
bool Target::is_direct() const {
  const plan::Destination& destination = detail::Access::state(*this).destination;
  return destination.store != Store::buffer || !destination.can_copy;
}

}  // namespace yuvgpu::vulkan
