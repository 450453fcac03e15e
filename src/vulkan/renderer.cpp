#include "vulkan/renderer.hpp"

#include "picture/device_frame.hpp"
#include "picture/holder.hpp"
#include "vulkan/external_memory.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

/// The forms in which this device might import a frame of this layout.
std::vector<plan::Source> imported_sources(const Context& context, const FrameLayout& layout) {
  std::vector<plan::Source> sources;
  const auto add_if_possible = [&](const auto& source_of) {
    try {
      sources.push_back(source_of());
    } catch (const Error& error) {
      if (error.code() != ErrorCode::unsupported) throw;
    }
  };
  const auto as_images = [&](plan::TexelSize texels) {
    const plan::Source source = plan::in_place_source(layout, context.settings, texels);
    for (int plane = 0; plane < source.plane_count(); ++plane)
      check_listed(context, texel_format(source.fetch, source.plane(plane)), linear_modifier);
    return source;
  };
  if (context.missing_for_images.empty()) {
    add_if_possible([&] { return plan::in_place_source(layout, context.settings); });
    add_if_possible([&] { return picture::with_largest_texels(linear_modifier, as_images); });
  }
  if (context.missing_for_buffers.empty())
    add_if_possible([&] { return plan::buffer_source(layout, context.settings); });
  return sources;
}

void build_all(RendererState& renderer, const DrawPass& pass, const std::vector<plan::Program>& programs) {
  const std::shared_ptr<PassPipelines> pipelines = renderer.passes.get(pass);
  for (const plan::Program& program : programs) {
    if (program.is_drawn()) {
      pipelines->get(*renderer.bindings, program);
    } else {
      renderer.compute().pipeline_for(program);
    }
  }
}

}  // namespace

RendererState::RendererState(const Host& host, int frames_in_flight, InFlight::Counting counting)
    : converter(host),
      bindings(compute().bindings),
      draws(std::make_shared<InFlight>(frames_in_flight, counting)),
      updates(draws),
      records(draws),
      tensors(draws) {
  compute().bindings->blocks = std::make_shared<MemoryBlocks>();
  if (counting == InFlight::Counting::frames) return;
  updates = std::make_shared<InFlight>(frames_in_flight, counting);
  records = std::make_shared<InFlight>(frames_in_flight, counting);
  tensors = std::make_shared<InFlight>(frames_in_flight, counting);
}

Renderer::Renderer(const Host& host, int frames_in_flight)
    : state_(std::make_shared<State>(host, frames_in_flight, InFlight::Counting::frames)) {}
Renderer::Renderer(Renderer&&) noexcept = default;
Renderer& Renderer::operator=(Renderer&&) noexcept = default;
Renderer::~Renderer() = default;

void Renderer::next_frame() { Access::state(*this).draws->next_frame(); }
void Renderer::forget(VkRenderPass render_pass) { Access::state(*this).passes.forget(render_pass); }

void Renderer::prepare(const FrameLayout& layout, const Description& description, const DrawPass& pass,
                       const Display& display) {
  State& state = Access::state(*this);
  const Context& context = *state.bindings;
  build_all(state, pass,
            picture::programs_for_stream(layout, imported_sources(context, layout), description,
                                         attachment_of(context, pass), display, context.planned()));
}

void Renderer::prepare(const DeviceFrame& frame, const DrawPass& pass, const Display& display) {
  State& state = Access::state(*this);
  const Context& context = *state.bindings;
  const plan::Source& source = picture::planes_of(frame, state.bindings.get())->source;
  build_all(state, pass,
            picture::programs_in_place(source, frame.description(), attachment_of(context, pass), display,
                                       context.planned()));
}

}  // namespace yuvgpu::vulkan
