// Stream::draw(), which takes its destination from the host's GL state each time.
#include "gl/run.hpp"
#include "gl/stream.hpp"
#include "plan/drawing.hpp"

namespace yuvgpu::gl {

Rect Stream::draw(const AnyFrame& frame, const Display& display) {
  using detail::Access;
  State& state = Access::state(*this);
  if (!Access::state(state.converter).context->identity->is_current())
    state = State(state.converter_options, state.import_options);
  ConverterState& converter = Access::state(state.converter);

  std::array<GLint, 4> box{};
  glGetIntegerv(GL_VIEWPORT, box.data());
  const Rect viewport{box[0], box[1], box[2], box[3]};
  if (plan::is_empty(viewport)) return {viewport.x, viewport.y, 0, 0};
  const Options options =
      state.imports.for_drawing(frame, draw_options(frame, {viewport.width, viewport.height}, display));

  TargetState& target = state.viewport;
  target.context = converter.context;
  target.framebuffer = static_cast<GLuint>(get_integer(GL_DRAW_FRAMEBUFFER_BINDING));
  plan::Viewport place{viewport, bound_destination(*converter.context, target.framebuffer, {}), display.background};
  place.attachment.bottom_up = true;

  Rect picture;
  state.with_planes(frame, options, true, [&](const Planes& planes, std::span<const Planes* const> earlier) {
    const Frames source = frames_of(converter, planes, earlier, options);
    const plan::Drawing drawing = plan::plan_drawing(source.current().source, place, options,
                                                     converter.context->planned(), source.earlier_count());
    run(converter, prepare(converter, drawing.plan, target), source.inputs(), target);
    picture = drawing.picture;
  });
  return picture;
}

}  // namespace yuvgpu::gl
