#include "vulkan/planes.hpp"

#include "base/access.hpp"
#include "format/plane.hpp"
#include "vulkan/barrier.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;
using picture::Origin;

VkImageCreateInfo plane_info(const plan::Source& source, int plane, Upload upload) {
  VkImageCreateInfo info =
      image_info(texel_format(source.fetch, source.plane(plane)), source.plane(plane).size, VK_IMAGE_USAGE_SAMPLED_BIT);
  if (upload == Upload::staged) {
    info.usage |= VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  } else {
    info.tiling = VK_IMAGE_TILING_LINEAR;
    info.initialLayout = VK_IMAGE_LAYOUT_PREINITIALIZED;
  }
  return info;
}

ImageUse sampled_use(const Context& context, const plan::Source& source, Origin origin, Reader reader) {
  ImageUse use{VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, shader_read.stages, shader_read.access};
  if (reader == Reader::converter && source.can_be_sampled()) use.stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  if (reader == Reader::stream && context.can_draw) use.stages |= VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;
  // Nothing can be recorded after the host's render pass, so a drawn import is given back late. It stays in its
  // producer's layout throughout, and that late barrier then changes no memory.
  if (reader == Reader::stream && origin == Origin::imported) use.layout = foreign_use.layout;
  return use;
}

}  // namespace

PlanesState::PlanesState(SharedBindings shared, const plan::Source& planes, Origin from, Reader reader)
    : picture::PlanesState(planes, from),
      bindings(std::move(shared)),
      sampled(sampled_use(*bindings, planes, from, reader)) {}

VkFormat texel_format(plan::Fetch fetch, const plan::SourcePlane& plane) {
  constexpr std::array packed{VK_FORMAT_R8_UINT, VK_FORMAT_R16_UINT, VK_FORMAT_R32_UINT, VK_FORMAT_R32G32_UINT,
                              VK_FORMAT_R32G32B32A32_UINT};
  constexpr std::array bytes{VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8_UNORM, VK_FORMAT_R8G8B8A8_UNORM};
  constexpr std::array words{VK_FORMAT_R16_UNORM, VK_FORMAT_R16G16_UNORM, VK_FORMAT_R16G16B16A16_UNORM};
  if (fetch == plan::Fetch::packed) return packed[log2_of(plane.texel_bytes)];
  return (plane.channel_bytes == 1 ? bytes : words)[log2_of(plane.channels())];
}

void check_plane_format(const plan::Source& source, int plane, VkFormat given) {
  const VkFormat needed = texel_format(source.fetch, source.plane(plane));
  if (given == needed) return;
  refuse("plane {} of {} must be {}, not {}", plane, info(source.layout.format()).name, to_string(needed),
         to_string(given));
}

void check_sampled_layout(int plane, VkImageLayout layout) {
  constexpr std::array sampled{VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, VK_IMAGE_LAYOUT_GENERAL,
                               VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL};
  if (std::ranges::find(sampled, layout) == sampled.end())
    refuse("plane {} cannot be sampled in the layout {}", plane, to_string(layout));
}

Descriptors PlanesState::describe_images(VkImageLayout layout) const {
  std::array<VkDescriptorImageInfo, max_planes> views{};
  for (std::size_t i = 0; i < views.size(); ++i) views[i] = {VK_NULL_HANDLE, images[i].view.get(), layout};
  return bindings->source(std::span(views).first(to_size(source.plane_count())), source.geometry(), filter());
}

PlanesState make_planes(const SharedBindings& bindings, const FrameLayout& layout, const PlanesOptions& options,
                        Upload upload, Reader reader) {
  PlanesState state(bindings, plan::uploaded_source(layout, bindings->settings, options), Origin::made, reader);
  const plan::Source& source = state.source;
  source.check_texture_sizes(bindings->max_texture_side());
  if (source.arrangement == Arrangement::columns) upload = Upload::staged;  // A mapped image's lines may not be tight.
  for (int plane = 0; plane < source.plane_count() && upload == Upload::mapped; ++plane) {
    if (!can_create(*bindings, plane_info(source, plane, upload))) upload = Upload::staged;
  }
  const bool staged = upload == Upload::staged;
  std::size_t staging_bytes = 0;
  for (int plane = 0; plane < source.plane_count(); ++plane) {
    Image& image = state.images[to_size(plane)];
    image =
        make_image(*bindings, plane_info(source, plane, upload), staged ? Memory::device : Memory::upload, "a plane");
    if (staged) {
      const plan::SourcePlane& texture = source.plane(plane);
      state.staging[to_size(plane)] = {staging_bytes, texture.line_bytes()};
      staging_bytes += round_up(texture.line_bytes() * to_size(texture.size.height), std::size_t{256});
    } else {
      const VkImageSubresource first{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0};
      VkSubresourceLayout place{};
      bindings->vk.vkGetImageSubresourceLayout(bindings->host.device, image.handle.get(), &first, &place);
      state.staging[to_size(plane)] = {place.offset, place.rowPitch};
    }
  }
  if (staged) {
    state.staging_buffer =
        make_buffer(*bindings, staging_bytes, VK_BUFFER_USAGE_TRANSFER_SRC_BIT, Memory::upload, "a staging buffer");
  }
  state.descriptors =
      state.describe_images(staged ? VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL : VK_IMAGE_LAYOUT_GENERAL);
  return state;
}

PlanesState wrap_planes(const SharedBindings& bindings, Format format, Size size, std::span<const HostPlane> planes) {
  PlanesState state(bindings, plan::host_source(format, size, planes.size(), bindings->settings), Origin::wrapped,
                    Reader::converter);
  std::array<VkDescriptorImageInfo, max_planes> views{};
  for (int index = 0; index < state.source.plane_count(); ++index) {
    const HostPlane& plane = planes[to_size(index)];
    if (plane.view == VK_NULL_HANDLE) refuse("the view of plane {} is null", index);
    check_plane_format(state.source, index, plane.format);
    check_sampled_layout(index, plane.layout);
    state.source.take_host_size(index, plane.size);
    views[to_size(index)] = {VK_NULL_HANDLE, plane.view, plane.layout};
  }
  state.descriptors = bindings->source(std::span(views).first(planes.size()), state.source.geometry(), state.filter());
  return state;
}

// The memory is coherent, so the submission itself makes the CPU's writes visible.
void PlanesState::upload(VkCommandBuffer commands, const Frame& frame) {
  check_commands(commands);
  source.check_accepts(frame.layout());
  const Label label(*bindings, commands, "yuvgpu upload");
  for (int plane = 0; plane < source.plane_count(); ++plane) {
    const Image& image = images[to_size(plane)];
    const auto [offset, pitch] = staging[to_size(plane)];
    const bool staged = image.memory.mapped == nullptr;
    bytes_copied +=
        source.copy_lines(frame, plane, (staged ? staging_buffer.memory : image.memory).mapped + offset, pitch);
    if (staged) {
      Barrier{{VK_IMAGE_LAYOUT_UNDEFINED, sampled.stages, 0}, transfer_write}.on_image(*bindings, commands,
                                                                                       image.handle.get());
      const VkBufferImageCopy region{offset, 0, 0, first_layer, {}, extent_of(source.plane(plane).size)};
      bindings->vk.vkCmdCopyBufferToImage(commands, staging_buffer.handle.get(), image.handle.get(),
                                          transfer_write.layout, 1, &region);
      Barrier{transfer_write, sampled}.on_image(*bindings, commands, image.handle.get());
    } else if (!ready) {
      const ImageUse written_by_cpu{VK_IMAGE_LAYOUT_PREINITIALIZED, VK_PIPELINE_STAGE_HOST_BIT,
                                    VK_ACCESS_HOST_WRITE_BIT};
      Barrier{written_by_cpu, shader_read}.on_image(*bindings, commands, image.handle.get());
    }
  }
  ready = true;
}

Planes::Planes(std::unique_ptr<State> state) : state_(std::move(state)) {}
Planes::Planes(Planes&&) noexcept = default;
Planes& Planes::operator=(Planes&&) noexcept = default;
Planes::~Planes() = default;

const FrameLayout& Planes::layout() const { return Access::state(*this).source.layout; }
std::uint64_t Planes::bytes_copied() const { return Access::state(*this).bytes_copied; }
bool Planes::accepts(const FrameLayout& layout) const { return Access::state(*this).accepts(layout); }

void Planes::upload(VkCommandBuffer commands, const Frame& frame) {
  Access::state(*this).require(Origin::made, "upload");
  state_->upload(commands, frame);
}

Sampling Planes::sampling(const Options& options) const { return Access::state(*this).sampling(options); }

VkImageView Planes::view(int plane) const {
  Access::state(*this).require_host_sampled(plane, "view");
  return state_->images[to_size(plane)].view.get();
}

}  // namespace yuvgpu::vulkan
