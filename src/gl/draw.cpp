// Stream::draw(), which takes its destination from the host's GL state each time.
#include "gl/run.hpp"
#include "gl/stream.hpp"
#include "plan/drawing.hpp"

namespace yuvgpu::gl {

Rect Stream::draw(const AnyFrame& frame, const Display& display) {
  using detail::Access;
  if (const State& old = Access::state(*this); !Access::state(old.converter).context->identity->is_current())
    state_ = std::make_unique<State>(old.converter_options, old.import_options);
  State& state = *state_;
  ConverterState& converter = Access::state(state.converter);

  std::array<GLint, 4> box{};
  glGetIntegerv(GL_VIEWPORT, box.data());
  const Rect viewport{box[0], box[1], box[2], box[3]};
  if (plan::is_empty(viewport)) return {viewport.x, viewport.y, 0, 0};
  const Options options = draw_options(frame, {viewport.width, viewport.height}, display);

  TargetState& target = state.viewport;
  target.context = converter.context;
  target.framebuffer = static_cast<GLuint>(get_integer(GL_DRAW_FRAMEBUFFER_BINDING));
  plan::Viewport place{viewport, bound_destination(*converter.context, target.framebuffer, {}), display.background};
  place.attachment.bottom_up = true;

  picture::Arrival arrival(state.intake, state, frame, {options, plan::wants_filtering(options, true), true, true});
  const Frames frames(arrival.picture());
  const plan::Drawing drawing = plan::plan_drawing(frames.current().source, place, arrival.picture().possible(options),
                                                   converter.context->planned(), frames.earlier_count());
  const Prepared work = prepare(converter, drawing.plan, target);
  take_frame(arrival);
  arrival.accept();
  run(converter, work, frames.inputs(), target);
  return drawing.picture;
}

}  // namespace yuvgpu::gl
