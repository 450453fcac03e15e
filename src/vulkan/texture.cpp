#include "vulkan/texture.hpp"

#include "vulkan/own_pass.hpp"
#include "vulkan/stream.hpp"

namespace yuvgpu::vulkan {
namespace {

// The host may use the texture at any stage. What it held before is not kept.
constexpr ImageUse used_earlier{.layout = VK_IMAGE_LAYOUT_UNDEFINED};
constexpr ImageUse used_later{.layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};

constexpr VkImageSubresourceRange levels_from(std::uint32_t first, std::uint32_t count = 1) {
  return {VK_IMAGE_ASPECT_COLOR_BIT, first, count, 0, 1};
}

VkRenderPass texture_pass_for(RendererState& renderer, VkFormat format) {
  check_can_draw(*renderer.bindings);
  const auto make = [&] {
    Owned<VkRenderPass> made = make_clearing_pass(*renderer.bindings, format);
    // The handle may be that of a pass which the host has destroyed.
    renderer.passes.forget(made.get());
    return made;
  };
  return renderer.texture_passes.get(format, make).get();
}

/// One that no command of the frame that is being recorded may sample, or else a new one.
std::shared_ptr<SceneTexture> free_texture(StreamState& stream, const picture::TextureShape& shape) {
  const std::uint64_t first_unsubmitted = stream.renderer->draws->count().first_unsubmitted;
  for (const std::shared_ptr<SceneTexture>& texture : stream.textures) {
    if (texture->last_frame < first_unsubmitted && texture->shape == shape) return texture;
  }
  return std::make_shared<SceneTexture>(*stream.renderer, shape);
}

/// A new texture takes the place of all that are free, as they have other shapes.
void note_as_drawn(StreamState& stream, const std::shared_ptr<SceneTexture>& texture) {
  InFlight& in_flight = *stream.renderer->draws;
  const picture::FrameCount frames = in_flight.count();
  texture->last_frame = frames.now;
  if (std::ranges::find(stream.textures, texture) != stream.textures.end()) return;

  const auto is_free = [&](const auto& other) { return other->last_frame < frames.first_unsubmitted; };
  for (const std::shared_ptr<SceneTexture>& other : stream.textures) {
    if (is_free(other)) in_flight.keep(other);
  }
  std::erase_if(stream.textures, is_free);
  stream.textures.push_back(texture);
}

}  // namespace

// Every device can draw into both formats, blend and blit them, and filter them.
SceneTexture::SceneTexture(RendererState& renderer, const picture::TextureShape& wanted)
    : shape(wanted),
      format_(wanted.half_floats ? VK_FORMAT_R16G16B16A16_SFLOAT : VK_FORMAT_R8G8B8A8_SRGB),
      levels_(static_cast<std::uint32_t>(wanted.levels)),
      render_pass_(texture_pass_for(renderer, format_)) {
  const Context& context = *renderer.bindings;
  const VkExtent3D extent = extent_of(shape.size);
  const VkPhysicalDeviceLimits& limits = context.properties.limits;
  if (extent.width > limits.maxFramebufferWidth || extent.height > limits.maxFramebufferHeight) {
    fail(ErrorCode::unsupported, "the texture is {}x{}, and the device draws into at most {}x{}", extent.width,
         extent.height, limits.maxFramebufferWidth, limits.maxFramebufferHeight);
  }

  constexpr VkImageUsageFlags attached = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
  VkImageCreateInfo info = image_info(
      format_, shape.size,
      attached | VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
  info.mipLevels = levels_;
  image_ = make_image(context, info, Memory::device, "a stream's texture");
  first_level_ = make_view(context, image_.handle.get(), format_, attached);
  framebuffer_ = make_framebuffer(context, render_pass_, first_level_.get(), shape.size);
}

StreamTexture SceneTexture::for_host() const {
  return {image_.handle.get(), image_.view.get(), shape.size, format_, levels_};
}

void SceneTexture::begin(const Context& context, VkCommandBuffer commands) const {
  Barrier{used_earlier, drawn_into}.on_image(context, commands, image_.handle.get());
  begin_clearing_pass(context, commands, render_pass_, framebuffer_.get(), shape.size, {});
}

void SceneTexture::end(const Context& context, VkCommandBuffer commands) const {
  context.vk.vkCmdEndRenderPass(commands);
  VkImage image = image_.handle.get();
  if (levels_ == 1) return Barrier{drawn_into, used_later}.on_image(context, commands, image);

  const Label label(context, commands, "yuvgpu mipmaps");
  Barrier{drawn_into, transfer_read}.on_image(context, commands, image);
  Barrier{used_earlier, transfer_write}.on_image(context, commands, image, levels_from(1, levels_ - 1));
  for (std::uint32_t level = 1; level < levels_; ++level) {
    shrink_into(context, commands, level);
    Barrier{transfer_write, transfer_read}.on_image(context, commands, image, levels_from(level));
  }
  Barrier{transfer_read, used_later}.on_image(context, commands, image, levels_from(0, levels_));
}

// A blit filters an sRGB image in linear light.
void SceneTexture::shrink_into(const Context& context, VkCommandBuffer commands, std::uint32_t level) const {
  const auto far_corner = [&](std::uint32_t of) {
    return VkOffset3D{std::max(shape.size.width >> of, 1), std::max(shape.size.height >> of, 1), 1};
  };
  const VkImageBlit blit{.srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level - 1, 0, 1},
                         .srcOffsets = {{}, far_corner(level - 1)},
                         .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level, 0, 1},
                         .dstOffsets = {{}, far_corner(level)}};
  VkImage image = image_.handle.get();
  context.vk.vkCmdBlitImage(commands, image, transfer_read.layout, image, transfer_write.layout, 1, &blit,
                            VK_FILTER_LINEAR);
}

StreamTexture Stream::texture(VkCommandBuffer commands, const Display& display, const TextureOptions& options) {
  State& state = detail::Access::state(*this);
  const Bindings& bindings = *state.renderer->bindings;
  check_commands(commands);
  state.renderer->draws->begin_call();
  const picture::Picture picture = state.holder.current();
  const picture::TextureDrawing drawing = picture::plan_texture(picture, display, options);
  const std::shared_ptr<SceneTexture> texture = free_texture(state, drawing.shape);

  plan::Destination attachment = attachment_of(bindings, texture->pass());
  attachment.encodes_srgb = drawing.draws_srgb_signal;
  const Rect whole{0, 0, drawing.shape.size.width, drawing.shape.size.height};
  const plan::Viewport viewport = plan::viewport_for(whole, attachment, drawing.display);
  const Tile tile = prepare_tile(state, commands, picture, texture->pass(), viewport, drawing.display);

  note_as_drawn(state, texture);
  texture->begin(bindings, commands);
  draw(commands, tile);
  texture->end(bindings, commands);
  return texture->for_host();
}

}  // namespace yuvgpu::vulkan
