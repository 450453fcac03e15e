#include "gl/stream.hpp"

#include "gl/saved_state.hpp"

namespace yuvgpu::gl {

using detail::Access;

void Stream::State::make_own_target(Size size) {
  const SharedContext context = Access::state(converter).current_context();
  // The host may have left the old texture bound. Deleting it unbinds it, so that comes before the state is saved.
  target.reset();
  texture = {};
  const SavedTransfer saved(*context);
  texture = make_texture(*context, texels_for(RgbFormat::rgba8), size, "a stream's picture");
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  target = converter.make_target({.texture = texture.get(), .size = size});
}

Stream::Stream(const ConverterOptions& options, const ImportOptions& import)
    : state_(std::make_unique<State>(options, import)) {}
Stream::Stream(Stream&&) noexcept = default;
Stream& Stream::operator=(Stream&&) noexcept = default;
Stream::~Stream() = default;

TargetImage Stream::convert(const AnyFrame& frame, const Options& options) {
  State& state = Access::state(*this);
  const Size size = output_size(options, frame.layout().size());
  if (!state.target || state.target->size() != size) state.make_own_target(size);
  convert(frame, state.target.value(), options);
  return {.texture = state.texture.get(), .size = size};
}

void Stream::convert(const AnyFrame& frame, Target& target, const Options& options, const Placement& placement) {
  State& state = Access::state(*this);
  ConverterState& converter = Access::state(state.converter);
  TargetState& to = Access::state(target);
  converter.context->check_current();
  picture::Arrival arrival(state.intake, state, frame, {options, plan::wants_filtering(options, to.destination.drawn)});
  const Frames frames(arrival.picture());
  const Prepared work = prepare(converter, frames, to, options, placement.position);
  take_frame(arrival);
  arrival.accept();
  run(converter, work, frames.inputs(), to);
  if (!to.destination.drawn && placement.barriers != 0) glMemoryBarrier(placement.barriers);
}

Converter& Stream::converter() { return Access::state(*this).converter; }
const ImportStatus& Stream::import_status() const { return Access::state(*this).intake.imports.status(); }
void Stream::forget_history() { Access::state(*this).intake.history.clear(); }
void Stream::forget_imports() { Access::state(*this).intake.imports.clear(); }

}  // namespace yuvgpu::gl
