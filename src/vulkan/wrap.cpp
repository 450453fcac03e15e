// Frames in the host's own images.
#include "vulkan/stream.hpp"
#include "vulkan/ycbcr_formats.hpp"

namespace yuvgpu::vulkan {
namespace {

/// A format whose samples have 10 or 12 bits, at the top of 16.
struct PaddedFormat {
  VkFormat format;
  VkFormat whole_words;  ///< The format that reads all 16.
  int depth;
};

constexpr std::array<PaddedFormat, 4> padded_formats{{
    {VK_FORMAT_R10X6_UNORM_PACK16, VK_FORMAT_R16_UNORM, 10},
    {VK_FORMAT_R10X6G10X6_UNORM_2PACK16, VK_FORMAT_R16G16_UNORM, 10},
    {VK_FORMAT_R12X4_UNORM_PACK16, VK_FORMAT_R16_UNORM, 12},
    {VK_FORMAT_R12X4G12X4_UNORM_2PACK16, VK_FORMAT_R16G16_UNORM, 12},
}};

/// How one plane of the frame is read from the host's image.
struct PlaneView {
  VkFormat format;
  VkImageAspectFlags aspect;
  Size size;
  int padded_depth = 0;  ///< 10 or 12 if the image holds its samples at the top of 16 bits, and otherwise 0.
};

// A view of a padded format gives code / 1023, or / 4095. The shaders multiply by 65535, which leaves the code in the
// top bits just as a view of whole words does.
PlaneView view_of_image(const plan::Source& source, int plane, const FrameImage& image) {
  PlaneView view{image.format, VK_IMAGE_ASPECT_COLOR_BIT, image.size};
  VkFormat read_as = image.format;
  for (const PaddedFormat& padded : padded_formats) {
    if (padded.format != image.format || padded.whole_words != texel_format(source.fetch, source.plane(plane)))
      continue;
    read_as = padded.whole_words;
    view.padded_depth = padded.depth;
  }
  check_plane_format(source, plane, read_as);
  return view;
}

PlaneView view_of_part(const plan::Source& source, int plane, const FrameImage& image, const PlanarFormat& planar) {
  const Storage& storage = source.storage();
  const bool has_same_planes = storage.plane_count == planar.planes && storage.block == planar.block;
  const bool has_same_words = source.plane(plane).channel_bytes == divide_up(planar.depth, 8);
  if (!has_same_planes || !has_same_words || !storage.word_aligned() || storage.has(Channel::a))
    refuse("an image of {} does not hold {}", to_string(image.format), info(source.layout.format()).name);
  if ((image.flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) == 0) {
    fail(ErrorCode::unsupported,
         "the planes of a {} image can be read only if it has VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT",
         to_string(image.format));
  }
  constexpr std::array<VkImageAspectFlags, 3> aspects{VK_IMAGE_ASPECT_PLANE_0_BIT, VK_IMAGE_ASPECT_PLANE_1_BIT,
                                                      VK_IMAGE_ASPECT_PLANE_2_BIT};
  const bool is_padded = planar.depth % 8 != 0;
  return {texel_format(source.fetch, source.plane(plane)), aspects[to_size(plane)],
          storage.samples(plane == 0 ? Channel::y : Channel::u, image.size), is_padded ? planar.depth : 0};
}

/// Moves the samples of one plane to the top of their words, wherever the frame's format has them in memory.
void read_top_bits(plan::Source& source, int plane, int depth, VkFormat image_format) {
  constexpr int word_bits = 16;
  Storage storage = source.storage();
  for (Component& component : storage.components) {
    if (component.depth == 0 || component.plane != plane) continue;
    if (component.depth != depth) {
      refuse("an image of {} has {} bits for each sample, and {} has {}", to_string(image_format), depth,
             info(source.layout.format()).name, component.depth);
    }
    component.first_bit = component.first_bit / word_bits * word_bits + word_bits - depth;
  }
  source.own_storage = storage;
}

}  // namespace

PlanesState wrap_images(const SharedBindings& bindings, Format format, Size size, std::span<const FrameImage> images) {
  const std::optional<PlanarFormat> planar = images.size() == 1 ? as_planar(images[0].format) : std::nullopt;
  const std::size_t plane_count = planar ? to_size(info(format).planes) : images.size();
  PlanesState state(bindings, plan::host_source(format, size, plane_count, bindings->settings),
                    picture::Origin::wrapped, Reader::stream);
  plan::Source& source = state.source;

  FixedList<VkDescriptorImageInfo, max_planes> sampled;
  for (int plane = 0; plane < source.plane_count(); ++plane) {
    const FrameImage& image = images[planar ? 0 : to_size(plane)];
    if (image.image == VK_NULL_HANDLE) refuse("the image of plane {} is null", plane);
    check_sampled_layout(plane, image.layout);
    const PlaneView view = planar ? view_of_part(source, plane, image, *planar) : view_of_image(source, plane, image);
    source.take_host_size(plane, view.size);
    if (view.padded_depth != 0) read_top_bits(source, plane, view.padded_depth, image.format);

    Owned<VkImageView>& owned = state.images[to_size(plane)].view;
    owned = make_view(*bindings, image.image, view.format, VK_IMAGE_USAGE_SAMPLED_BIT,
                      {view.aspect, 0, 1, image.array_layer, 1});
    sampled.push_back({VK_NULL_HANDLE, owned.get(), image.layout});
  }
  state.descriptors =
      bindings->source(std::span<const VkDescriptorImageInfo>(sampled), source.geometry(), state.filter());
  return state;
}

}  // namespace yuvgpu::vulkan
