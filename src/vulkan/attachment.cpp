#include "vulkan/attachment.hpp"

#include "plan/drawing.hpp"

namespace yuvgpu::vulkan {
namespace {

constexpr std::size_t most_known_passes = 16;

void check_pass(const Context& context, const DrawPass& pass) {
  check_can_draw(context);
  const bool has_dynamic_rendering =
      context.vk.vkCmdBeginRendering != nullptr || context.vk.vkCmdBeginRenderingKHR != nullptr;
  if (pass.render_pass == VK_NULL_HANDLE && !has_dynamic_rendering)
    refuse("the pass has no render_pass, and the device was made without dynamic rendering");
  const std::size_t most_attachments = pass.other_formats.size() + 1;
  if (pass.colour_attachments < 1 || pass.colour_attachments > most_attachments)
    refuse("the pass has {} colour attachments; 1 to {} are possible", pass.colour_attachments, most_attachments);
  if (pass.colour_attachments > 1 && context.host.features.independentBlend == VK_FALSE) {
    fail(ErrorCode::unsupported,
         "the pass has {} colour attachments, and leaving all but the first alone needs the feature independentBlend; "
         "enable it, and declare it in Host::features",
         pass.colour_attachments);
  }
  const Rect& area = pass.render_area;
  if (area.x < 0 || area.y < 0 || area.width < 0 || area.height < 0)
    refuse("the render area is {}x{} at {},{}", area.width, area.height, area.x, area.y);
}

/// The part of an area that lies within the render area, if that is known.
Rect clipped(const Rect& area, const Rect& render_area) {
  return render_area == Rect{} ? area : intersection(area, render_area);
}

VkRect2D to_vulkan(const Rect& area) {
  return {{area.x, area.y}, {static_cast<std::uint32_t>(area.width), static_cast<std::uint32_t>(area.height)}};
}

VkViewport viewport_over(const Rect& area) {
  const auto real = [](int value) { return static_cast<float>(value); };
  return {real(area.x), real(area.y), real(area.width), real(area.height), 0, 1};
}

}  // namespace

void check_can_draw(const Context& context) {
  if (context.can_draw) return;
  fail(ErrorCode::unsupported, "drawing needs VK_QUEUE_GRAPHICS_BIT, which queue family {} lacks",
       context.host.queue_family);
}

plan::Destination attachment_of(const Context& context, const DrawPass& pass) {
  check_pass(context, pass);
  const VkFormat format = pass.format;
  if (!context.supports(format, VK_IMAGE_TILING_OPTIMAL, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT))
    refuse("the pass's format is {}, which this device cannot draw into", to_string(format));
  plan::Destination destination{.store = plan::Store::image_unformatted, .drawn = true};
  destination.can_blend =
      context.supports(format, VK_IMAGE_TILING_OPTIMAL, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT);
  switch (format) {
    case VK_FORMAT_R8G8B8A8_SRGB:
    case VK_FORMAT_B8G8R8A8_SRGB:
    case VK_FORMAT_A8B8G8R8_SRGB_PACK32: destination.encodes_srgb = true; break;
    case VK_FORMAT_R8G8B8A8_UNORM:
    case VK_FORMAT_B8G8R8A8_UNORM:
    case VK_FORMAT_A8B8G8R8_UNORM_PACK32: break;
    case VK_FORMAT_R5G6B5_UNORM_PACK16:
    case VK_FORMAT_B5G6R5_UNORM_PACK16:
    case VK_FORMAT_A2B10G10R10_UNORM_PACK32:
    case VK_FORMAT_A2R10G10B10_UNORM_PACK32:
    case VK_FORMAT_R16G16B16A16_UNORM: destination.format = RgbFormat::rgba16; break;
    case VK_FORMAT_B10G11R11_UFLOAT_PACK32:
    case VK_FORMAT_R16G16B16A16_SFLOAT:
    case VK_FORMAT_R32G32B32A32_SFLOAT: destination.format = RgbFormat::rgba16f; break;
    default:
      fail(ErrorCode::unsupported, "the pass's format is {}, which is not RGB of normalised values or floats",
           to_string(format));
  }
  return destination;
}

void check_viewport(const Context& context, const DrawPass& pass, const Rect& viewport,
                    const std::optional<Rect>& clip) {
  const Rect drawn = intersection(viewport, clip.value_or(viewport));
  if (pass.render_area == Rect{} && !is_empty(drawn) && (drawn.x < 0 || drawn.y < 0)) {
    refuse("the viewport starts at {},{}, outside any render area; to have it cut off, give the pass its render_area",
           viewport.x, viewport.y);
  }
  const VkPhysicalDeviceLimits& limits = context.properties.limits;
  const VkViewport real = viewport_over(viewport);
  const auto [lowest, highest] = limits.viewportBoundsRange;
  const bool is_too_large = to_size(viewport.width) > limits.maxViewportDimensions[0] ||
                            to_size(viewport.height) > limits.maxViewportDimensions[1];
  const bool is_too_far =
      std::min(real.x, real.y) < lowest || std::max(real.x + real.width, real.y + real.height) > highest;
  if (is_too_large || is_too_far) {
    fail(ErrorCode::unsupported, "the viewport is {}x{} at {},{}, and the device allows {}x{}, from {} to {}",
         viewport.width, viewport.height, viewport.x, viewport.y, limits.maxViewportDimensions[0],
         limits.maxViewportDimensions[1], lowest, highest);
  }
}

std::shared_ptr<PassPipelines> KnownPasses::get(DrawPass pass) {
  pass.render_area = {};  // It makes no difference to a pipeline.
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find_if(passes_, [&](const auto& known) { return known->pass == pass; });
  if (found != passes_.end()) {
    std::rotate(found, found + 1, passes_.end());
    return passes_.back();
  }
  // A pass that a frame in flight holds is likely to be used again.
  for (auto oldest = passes_.begin(); passes_.size() >= most_known_passes && oldest != passes_.end();) {
    const bool is_in_use = oldest->use_count() > 1;
    oldest = is_in_use ? oldest + 1 : passes_.erase(oldest);
  }
  return passes_.emplace_back(std::make_shared<PassPipelines>(pass));
}

void KnownPasses::forget(VkRenderPass render_pass) {
  const std::lock_guard lock(mutex_);
  std::erase_if(passes_, [&](const auto& known) { return known->pass.render_pass == render_pass; });
}

std::size_t KnownPasses::pipeline_count() const {
  const std::lock_guard lock(mutex_);
  std::size_t count = 0;
  for (const auto& known : passes_) count += known->built.size();
  return count;
}

void TileCommands::record(const Bindings& bindings, VkCommandBuffer commands) const {
  const Functions& vk = bindings.vk;
  for (std::size_t i = 0; i < passes.size(); ++i) {
    const plan::Pass& pass = passes[i];
    const Rect visible = clipped(pass.scissor.value_or(pass.area), render_area);
    if (is_empty(visible)) continue;
    const Label label(bindings, commands, pass.program.about().label);
    const VkRect2D scissor = to_vulkan(visible);
    if (pass.program.is_drawn()) {
      const VkViewport viewport = viewport_over(pass.area);
      bind(bindings, commands, pipelines[i], pass, inputs, block);
      vk.vkCmdSetViewport(commands, 0, 1, &viewport);
      vk.vkCmdSetScissor(commands, 0, 1, &scissor);
      vk.vkCmdDraw(commands, 3, 1, 0, 0);
    } else {
      VkClearAttachment colour{VK_IMAGE_ASPECT_COLOR_BIT, 0};
      std::ranges::copy(pass.parameters.fill_colour, colour.clearValue.color.float32);
      const VkClearRect area{scissor, 0, 1};
      vk.vkCmdClearAttachments(commands, 1, &colour, 1, &area);
    }
  }
}

}  // namespace yuvgpu::vulkan
