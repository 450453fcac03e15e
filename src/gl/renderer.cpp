#include "gl/renderer.hpp"

#include "picture/device_frame.hpp"
#include "picture/holder.hpp"

namespace yuvgpu::gl {
namespace {

plan::Destination attachment_now(const Context& context) {
  return bound_attachment(context, static_cast<GLuint>(get_integer(GL_DRAW_FRAMEBUFFER_BINDING)));
}

void build_all(const ContextResources& resources, const std::vector<plan::Program>& programs) {
  for (const plan::Program& program : programs) resources.programs().pipeline_for(program);
}

}  // namespace

plan::Destination bound_attachment(const Context& context, GLuint framebuffer) {
  plan::Destination attachment = bound_destination(context, framebuffer, {});
  attachment.bottom_up = true;
  return attachment;
}

const void* owner_of_device_frames() {
  static const char owner = 0;
  return &owner;
}

const PlanesState& readable_planes_of(const DeviceFrame& frame) {
  const auto& planes = static_cast<const PlanesState&>(*picture::planes_of(frame, owner_of_device_frames()));
  if (!planes.context->identity->is_shared_with_current())
    refuse("the frame was wrapped in a context that does not share its textures with the current one");
  return planes;
}

Renderer::Renderer(const ConverterOptions& options) : state_(std::make_shared<State>(options)) {}
Renderer::Renderer(Renderer&&) noexcept = default;
Renderer& Renderer::operator=(Renderer&&) noexcept = default;
Renderer::~Renderer() = default;

void Renderer::prepare(const FrameLayout& layout, const Description& description, const Display& display) {
  const std::shared_ptr<ContextResources> resources = detail::Access::state(*this).in_current_context();
  const Context& context = resources->context();
  build_all(*resources, picture::programs_for_stream(layout, imported_sources(context, layout), description,
                                                     attachment_now(context), display, context.planned()));
}

void Renderer::prepare(const DeviceFrame& frame, const Display& display) {
  const std::shared_ptr<ContextResources> resources = detail::Access::state(*this).in_current_context();
  const Context& context = resources->context();
  build_all(*resources, picture::programs_in_place(readable_planes_of(frame).source, frame.description(),
                                                   attachment_now(context), display, context.planned()));
}

}  // namespace yuvgpu::gl
