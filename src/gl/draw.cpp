// Stream::draw(), which takes its destination from the host's GL state each time, and Stream::texture().
#include "gl/plain_raster.hpp"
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

Drawable make_drawable(StreamInContext& stream, const picture::Picture& picture, GLuint framebuffer,
                       const plan::Viewport& viewport, const Display& display) {
  const plan::Drawing drawing = picture::plan_drawing(picture, viewport, display, stream.context().planned());
  const picture::WorkSources<WorkImages> work{stream.resources->work, &stream.kept_work, picture.number};
  return {drawing.picture, prepare(stream.resources->programs(), drawing.plan, work), {.framebuffer = framebuffer}};
}

/// The same for the bound framebuffer.
Drawable make_drawable(StreamInContext& stream, const picture::Picture& picture, const Rect& viewport,
                       const Display& display) {
  const auto framebuffer = static_cast<GLuint>(get_integer(GL_DRAW_FRAMEBUFFER_BINDING));
  const plan::Viewport place = plan::viewport_for(viewport, bound_attachment(stream.context(), framebuffer), display);
  return make_drawable(stream, picture, framebuffer, place, display);
}

Rect issue(StreamInContext& stream, const picture::Picture& picture, const Drawable& drawable) {
  stream.shared->before_reading(picture);
  run(stream.resources->programs(), drawable.work, Frames(picture).inputs(), drawable.output);
  stream.shared->after_reading(picture);
  return drawable.picture;
}

SceneTexture make_scene_texture(const Context& context, const picture::TextureShape& shape) {
  constexpr TexelFormat srgb{GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE};
  const TexelFormat format = shape.half_floats ? texels_for(RgbFormat::rgba16f) : srgb;
  Canvas canvas = make_canvas(context, format, shape.size, "a stream's texture", shape.levels);
  const SavedTransfer saved(context);
  glBindTexture(GL_TEXTURE_2D, canvas.texture.get());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, shape.levels > 1 ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  return {shape, std::move(canvas)};
}

void draw_into(StreamInContext& stream, const Canvas& canvas, const picture::Picture& picture,
               const picture::TextureDrawing& drawing) {
  const Context& context = stream.context();
  const GLuint framebuffer = canvas.framebuffer.get();
  const SavedDrawFramebuffer saved;
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
  plan::Destination attachment = bound_destination(context, framebuffer, {});
  attachment.encodes_srgb = drawing.draws_srgb_signal;
  const Rect whole{0, 0, canvas.size.width, canvas.size.height};
  const plan::Viewport viewport = plan::viewport_for(whole, attachment, drawing.display);
  const Drawable drawable = make_drawable(stream, picture, framebuffer, viewport, drawing.display);
  PlainRaster(context, stream.resources->programs().vertex_array.get()).clear(whole, {});
  issue(stream, picture, drawable);
}

void fill_mipmaps(const Context& context, const Canvas& canvas) {
  const DebugGroup group(context, "yuvgpu mipmaps");
  const SavedTransfer saved(context);
  glBindTexture(GL_TEXTURE_2D, canvas.texture.get());
  // Without this, desktop GL may average the codes of an sRGB texture, or not encode the mean.
  const bool switches_srgb = context.has_srgb_switch && glIsEnabled(GL_FRAMEBUFFER_SRGB) == GL_FALSE;
  if (switches_srgb) glEnable(GL_FRAMEBUFFER_SRGB);
  glGenerateMipmap(GL_TEXTURE_2D);
  if (switches_srgb) glDisable(GL_FRAMEBUFFER_SRGB);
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

TargetImage Stream::texture(const Display& display, const TextureOptions& options) {
  State& state = detail::Access::state(*this);
  state.last_drawn = state.in_current_context();
  StreamInContext& stream = *state.last_drawn;
  const picture::Picture picture = stream.shared->holder.current();
  const picture::TextureDrawing drawing = picture::plan_texture(picture, display, options);

  SceneTexture& texture = stream.scene_texture;
  if (texture.shape == drawing.shape) {
    draw_into(stream, texture.canvas, picture, drawing);
  } else {
    // The host keeps the old texture if this throws.
    SceneTexture made = make_scene_texture(stream.context(), drawing.shape);
    draw_into(stream, made.canvas, picture, drawing);
    texture = std::move(made);
  }
  if (texture.shape.levels > 1) fill_mipmaps(stream.context(), texture.canvas);
  return {.texture = texture.canvas.texture.get(), .size = texture.shape.size};
}

}  // namespace yuvgpu::gl
