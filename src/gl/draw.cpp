// Stream::draw(), which takes its destination from the host's GL state each time.
#include "gl/stream.hpp"

namespace yuvgpu::gl {
namespace {

Rect current_viewport() {
  std::array<GLint, 4> box{};
  glGetIntegerv(GL_VIEWPORT, box.data());
  return {box[0], box[1], box[2], box[3]};
}

/// All that a draw needs, built, so that issuing it cannot fail.
struct Drawable {
  Rect picture;
  Prepared work;
  Output output;
};

Drawable make_drawable(StreamInContext& stream, const picture::Picture& picture, const Rect& viewport,
                       const Display& display) {
  const Context& context = stream.context();
  const auto framebuffer = static_cast<GLuint>(get_integer(GL_DRAW_FRAMEBUFFER_BINDING));
  const plan::Viewport place = plan::viewport_for(viewport, bound_attachment(context, framebuffer), display);
  const plan::Drawing drawing = picture::plan_drawing(picture, place, display, context.planned());
  const picture::WorkSources<WorkImages> work{stream.resources->work, &stream.kept_work, picture.number};
  return {drawing.picture, prepare(stream.resources->programs(), drawing.plan, work), {.framebuffer = framebuffer}};
}

Rect issue(StreamInContext& stream, const picture::Picture& picture, const Drawable& drawable) {
  stream.shared->before_reading(picture);
  run(stream.resources->programs(), drawable.work, Frames(picture).inputs(), drawable.output);
  stream.shared->after_reading(picture);
  return drawable.picture;
}

}  // namespace

Rect Stream::draw(const Display& display) {
  State& state = detail::Access::state(*this);
  state.last_drawn = state.in_current_context();
  StreamInContext& stream = *state.last_drawn;
  const Rect viewport = current_viewport();
  if (is_empty(viewport)) return {viewport.x, viewport.y, 0, 0};
  const picture::Picture picture = stream.shared->holder.current();
  return issue(stream, picture, make_drawable(stream, picture, viewport, display));
}

Rect Stream::draw(const AnyFrame& frame, const Display& display) {
  State& state = detail::Access::state(*this);
  state.last_drawn = state.in_current_context();
  StreamInContext& stream = *state.last_drawn;
  const Rect viewport = current_viewport();
  if (is_empty(viewport)) return {viewport.x, viewport.y, 0, 0};
  state.last_updated = stream.shared;

  SharedPicture& shared = *stream.shared;
  const Options options = draw_options(frame, {viewport.width, viewport.height}, display);
  const std::lock_guard lock(shared.holder.intake_mutex);
  picture::Arrival arrival(shared.holder.intake, shared, frame,
                           shared.holder.in_place_of_picture(picture::request_for_draw(options)));
  const Drawable drawable = make_drawable(stream, arrival.picture(), viewport, display);
  shared.take(arrival);
  return issue(stream, arrival.picture(), drawable);
}

}  // namespace yuvgpu::gl
