// The two calls with which a Stream draws inside the host's render pass.
#include "base/access.hpp"
#include "plan/viewport.hpp"
#include "vulkan/stream.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

plan::Destination attachment_of(const Context& context, VkFormat format) {
  if (!context.supports(format, VK_IMAGE_TILING_OPTIMAL, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT))
    refuse("the pass's format is {}, which this device cannot draw into", to_string(format));
  plan::Destination destination{.store = plan::Store::image_unformatted, .drawn = true};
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

void check_can_draw(const Context& context) {
  const std::uint32_t family = context.host.queue_family;
  if ((queue_families(context.vk, context.host.physical_device)[family].queueFlags & VK_QUEUE_GRAPHICS_BIT) == 0)
    fail(ErrorCode::unsupported, "drawing needs VK_QUEUE_GRAPHICS_BIT, which queue family {} lacks", family);
}

VkRect2D to_vulkan(const Rect& area) {
  return {{area.x, area.y}, {static_cast<std::uint32_t>(area.width), static_cast<std::uint32_t>(area.height)}};
}

/// An upload leaves its textures visible to compute shaders. This carries that on to fragment shaders.
void show_uploads_to_fragments(const Context& context, VkCommandBuffer commands) {
  const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, 0, VK_ACCESS_SHADER_READ_BIT};
  context.vk.vkCmdPipelineBarrier(commands, shader_read.stages, VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, 0, 1, &barrier,
                                  0, nullptr, 0, nullptr);
}

}  // namespace

Rect Stream::prepare_draw(VkCommandBuffer commands, const AnyFrame& frame, const DrawPass& pass, const Rect& viewport,
                          const Display& display) {
  State& state = Access::state(*this);
  ConverterState& converter = Access::state(state.converter);
  const Bindings& bindings = *converter.bindings;
  check_commands(commands);
  state.pending.reset();
  if (plan::is_empty(viewport)) {
    state.pending.emplace();
    state.next = (state.next + 1) % state.slots.size();
    return {viewport.x, viewport.y, 0, 0};
  }
  if (viewport.x < 0 || viewport.y < 0)
    refuse("the viewport starts at {},{}, outside any render area", viewport.x, viewport.y);
  const Options options =
      state.imports.for_drawing(frame, draw_options(frame, {viewport.width, viewport.height}, display));
  const Rect picture = plan::centred_in(viewport, options.scale.value(), false);

  if (!state.attachment) {
    check_can_draw(bindings);
    state.attachment = TargetState{.bindings = converter.bindings, .descriptors = bindings.attachment()};
  }
  TargetState& target = *state.attachment;
  target.destination = attachment_of(bindings, pass.format);
  target.destination.size = {picture.width, picture.height};
  target.destination.corner = {picture.x, picture.y};

  state.with_slot(frame, options, true, [&](State::Slot& slot, const Frame* pixels) {
    PlanesState& planes = Access::state(*slot.planes);
    const Frames frames = frames_of(converter, *slot.planes, slot.earlier.planes(), options);
    const Prepared work = prepare(
        converter,
        plan::make_plan(planes.source, target.destination, {}, options, bindings.planned(), frames.earlier_count()),
        target);
    const auto pipeline_for = [&](const plan::Program& program) {
      return state.pipelines.get({program, pass}, [&] { return build_pipeline(bindings, program, pass); }).get();
    };
    const plan::Pass& drawn = work.plan.passes.back();
    VkPipeline pipeline = pipeline_for(drawn.program);
    if (work.plan.spare) pipeline_for(*work.plan.spare);

    state.start_commands(commands, slot);
    if (pixels == nullptr && !planes.mapped) {
      planes.transfer(commands, {foreign_use, read_in_place, VK_QUEUE_FAMILY_FOREIGN_EXT, bindings.host.queue_family});
      state.drawn_import = slot.planes;
    } else {
      pixels == nullptr ? void(slot.planes->acquire(commands)) : slot.planes->upload(commands, *pixels);
      show_uploads_to_fragments(bindings, commands);
    }
    const Descriptors& source =
        planes.in_general_layout.set != VK_NULL_HANDLE ? planes.in_general_layout : planes.descriptors;
    run(commands, work, source, frames, target, {});
    fill_block(bindings, commands, drawn, target.descriptors);
    state.pending = {drawn, pipeline, &work.source_of(drawn, source), viewport,
                     plan::clear_colour(display.background, target.destination.encodes_srgb)};
  });
  return picture;
}

void Stream::draw(VkCommandBuffer commands) {
  const State& state = Access::state(*this);
  check_commands(commands);
  if (!state.pending) refuse("there is nothing to draw: call prepare_draw() first, before the render pass begins");
  const PendingDraw& pending = *state.pending;
  if (pending.pipeline == VK_NULL_HANDLE) return;
  const TargetState& target = state.attachment.value();
  const Functions& vk = target.bindings->vk;
  const Rect& picture = pending.pass.area;

  VkClearAttachment background{VK_IMAGE_ASPECT_COLOR_BIT, 0};
  std::ranges::copy(pending.background, background.clearValue.color.float32);
  for (const Rect& bar : plan::bars_around(picture, pending.viewport)) {
    const VkClearRect area{to_vulkan(bar), 0, 1};
    if (!plan::is_empty(bar)) vk.vkCmdClearAttachments(commands, 1, &background, 1, &area);
  }

  const auto real = [](int value) { return static_cast<float>(value); };
  const VkViewport viewport{real(picture.x), real(picture.y), real(picture.width), real(picture.height), 0, 1};
  const VkRect2D scissor = to_vulkan(picture);
  bind(*target.bindings, commands, pending.pipeline, pending.pass, *pending.source, target.descriptors);
  vk.vkCmdSetViewport(commands, 0, 1, &viewport);
  vk.vkCmdSetScissor(commands, 0, 1, &scissor);
  vk.vkCmdDraw(commands, 3, 1, 0, 0);
}

}  // namespace yuvgpu::vulkan
