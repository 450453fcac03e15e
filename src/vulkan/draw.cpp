// The two calls with which a Stream draws inside the host's render pass.
#include "base/access.hpp"
#include "plan/drawing.hpp"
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
  const Options options = draw_options(frame, {viewport.width, viewport.height}, display);

  if (!state.attachment) {
    check_can_draw(bindings);
    state.attachment = TargetState{.bindings = converter.bindings, .descriptors = bindings.attachment()};
  }
  TargetState& target = *state.attachment;
  target.destination = attachment_of(bindings, pass.format);
  const plan::Viewport place{viewport, target.destination, display.background};

  State::Slot& slot = state.free_slot();
  picture::Arrival arrival(state.intake, state, frame, {options, plan::wants_filtering(options, true), true, true});
  auto& planes = arrival.planes<PlanesState>();
  const Frames frames(arrival.picture());
  const plan::Drawing drawing = plan::plan_drawing(planes.source, place, arrival.picture().possible(options),
                                                   bindings.planned(), frames.earlier_count());
  const Prepared work = prepare(converter, drawing.plan, target);
  const auto pipeline_for = [&](const plan::Program& program) {
    return state.pipelines.get({program, pass}, [&] { return build_pipeline(bindings, program, pass); }).get();
  };
  const plan::Pass& drawn = *std::ranges::find_if(work.plan.passes, &plan::Program::is_drawn, &plan::Pass::program);
  VkPipeline pipeline = pipeline_for(drawn.program);
  if (work.plan.spare) pipeline_for(*work.plan.spare);

  state.start_commands(commands, slot);
  if (const Frame* pixels = arrival.pixels()) {
    planes.upload(commands, *pixels);
    show_uploads_to_fragments(bindings, commands);
  } else {
    std::ignore = arrival.fence_for_gpu(false);
    planes.transfer(commands, from_foreign_queue(bindings, read_in_place));
    state.drawn_import = arrival.picture().frames[0];
  }
  Inputs inputs = frames.inputs();
  if (planes.in_general_layout.set != VK_NULL_HANDLE) inputs = {planes.in_general_layout.set};
  run(commands, work, inputs, target, {});
  fill_block(bindings, commands, drawn, target.descriptors);
  state.pending = {.pipeline = pipeline, .inputs = inputs_of(drawn, work, inputs)};
  for (const plan::Pass& planned : work.plan.passes) {
    if (planned.output.kind == plan::Resource::Kind::target) state.pending->passes.push_back(planned);
  }
  arrival.accept();
  slot.frames = arrival.picture().frames;
  return drawing.picture;
}

void Stream::draw(VkCommandBuffer commands) {
  const State& state = Access::state(*this);
  check_commands(commands);
  if (!state.pending) refuse("there is nothing to draw: call prepare_draw() first, before the render pass begins");
  const PendingDraw& pending = *state.pending;
  for (const plan::Pass& pass : pending.passes) {
    const TargetState& target = state.attachment.value();
    const Functions& vk = target.bindings->vk;
    const VkRect2D area = to_vulkan(pass.area);
    if (pass.program.kernel == plan::Kernel::clear) {
      VkClearAttachment colour{VK_IMAGE_ASPECT_COLOR_BIT, 0};
      std::ranges::copy(pass.colour, colour.clearValue.color.float32);
      const VkClearRect cleared{area, 0, 1};
      vk.vkCmdClearAttachments(commands, 1, &colour, 1, &cleared);
      continue;
    }
    const auto real = [](int value) { return static_cast<float>(value); };
    const VkViewport viewport{
        real(pass.area.x), real(pass.area.y), real(pass.area.width), real(pass.area.height), 0, 1};
    bind(*target.bindings, commands, pending.pipeline, pass, pending.inputs, target.descriptors);
    vk.vkCmdSetViewport(commands, 0, 1, &viewport);
    vk.vkCmdSetScissor(commands, 0, 1, &area);
    vk.vkCmdDraw(commands, 3, 1, 0, 0);
  }
}

}  // namespace yuvgpu::vulkan
