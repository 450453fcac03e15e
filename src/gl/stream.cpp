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
  state.with_planes(frame, options, Access::state(target).destination.drawn,
                    [&](const Planes& planes, std::span<const Planes* const> earlier) {
                      state.converter.convert(planes, earlier, target, options, placement);
                    });
}

Converter& Stream::converter() { return Access::state(*this).converter; }
const ImportStatus& Stream::import_status() const { return Access::state(*this).imports.status(); }
void Stream::forget_history() { Access::state(*this).uploads.forget_history(); }
void Stream::forget_imports() { Access::state(*this).imports.clear(); }

}  // namespace yuvgpu::gl
