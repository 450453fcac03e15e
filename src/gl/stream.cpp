// How frames reach a Stream, and its conversions into textures. draw.cpp has the rest.
#include "gl/stream.hpp"

#include "gl/readback.hpp"
#include "gl/saved_state.hpp"
#include "picture/device_frame.hpp"

namespace yuvgpu::gl {
namespace {

using detail::Access;

void make_own_target(StreamInContext& stream, Size size) {
  const Context& context = stream.context();
  context.check_current();
  // The host may have left the old texture bound. Deleting it unbinds it, so that comes before the state is saved.
  stream.target.reset();
  stream.texture = {};
  const SavedTransfer saved(context);
  stream.texture = make_texture(context, texels_for(RgbFormat::rgba8), size, "a stream's picture");
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  stream.target = stream.resources->converter.make_target({.texture = stream.texture.get(), .size = size});
}

struct ReaderInContext final : picture::ResultReader {
  explicit ReaderInContext(ConverterState& programs) : converter(programs) {}

  RgbImage read_result(const std::shared_ptr<picture::Planes>& planes, const Options& options) override {
    return gl::read_result(converter, planes, options);
  }

  ConverterState& converter;
};

}  // namespace

void SharedPicture::take(picture::Arrival& arrival) {
  auto& planes = arrival.planes<PlanesState>();
  if (has_several_contexts) {
    const std::lock_guard lock(fences_mutex);
    planes.read.wait();
  }
  take_frame(arrival);
  if (has_several_contexts) {
    Fence written = Fence::after_commands(*context);
    const std::lock_guard lock(fences_mutex);
    planes.written = std::move(written);
  }
  holder.show(arrival);
}

void SharedPicture::before_reading(const picture::Picture& picture) {
  if (!has_several_contexts) return;
  const std::lock_guard lock(fences_mutex);
  for (const auto& planes : picture.frames) static_cast<PlanesState&>(*planes).written.wait();
}

void SharedPicture::after_reading(const picture::Picture& picture) {
  if (!has_several_contexts) return;
  for (const auto& planes : picture.frames) {
    auto& state = static_cast<PlanesState&>(*planes);
    // The host's own textures may serve other streams too, and it orders their writes itself.
    if (state.origin != picture::Origin::made) continue;
    Fence read = Fence::after_commands(*context);
    const std::lock_guard lock(fences_mutex);
    state.read = std::move(read);
  }
}

StreamState::StreamState(std::shared_ptr<RendererState> shared, const ImportOptions& import)
    : renderer(std::move(shared)),
      import_options(import),
      last_drawn(in_current_context()),
      last_updated(last_drawn->shared) {}

std::shared_ptr<StreamInContext> StreamState::in_current_context() {
  std::shared_ptr<StreamInContext> stream = contexts.current([&](const auto& others) {
    auto made = std::make_shared<StreamInContext>();
    made->resources = renderer->in_current_context();
    for (const std::shared_ptr<StreamInContext>& other : others) {
      if (other->context().identity->is_shared_with_current()) made->shared = other->shared;
    }
    if (made->shared) {
      made->shared->has_several_contexts = true;
    } else {
      made->shared = std::make_shared<SharedPicture>(made->resources->programs().context, import_options);
    }
    return made;
  });
  stream->shared->context->identity->delete_leftovers();
  return stream;
}

Stream::Stream(Renderer& renderer, const ImportOptions& import) {
  std::ignore = Access::state(renderer);  // This throws if it was moved from.
  state_ = std::make_unique<State>(renderer.state_, import);
}

Stream::Stream(const ConverterOptions& options, const ImportOptions& import)
    : state_(std::make_unique<State>(std::make_shared<RendererState>(options), import)) {}

Stream::Stream(Stream&&) noexcept = default;
Stream& Stream::operator=(Stream&&) noexcept = default;
Stream::~Stream() = default;

void Stream::update(const AnyFrame& frame, Deinterlace deinterlace) {
  State& state = Access::state(*this);
  state.last_updated = state.in_current_context()->shared;
  SharedPicture& shared = *state.last_updated;
  const std::lock_guard lock(shared.holder.intake_mutex);
  picture::Arrival arrival(shared.holder.intake, shared, frame, picture::request_for_update(frame, deinterlace));
  shared.take(arrival);
}

void Stream::update(const DeviceFrame& frame, Deinterlace deinterlace) {
  State& state = Access::state(*this);
  state.last_updated = state.in_current_context()->shared;
  readable_planes_of(frame);
  state.last_updated->holder.show(frame, owner_of_device_frames(), deinterlace);
}

const ImportStatus& Stream::check_import(const AnyFrame& frame) {
  State& state = Access::state(*this);
  const std::shared_ptr<StreamInContext> stream = state.in_current_context();
  state.last_updated = stream->shared;
  ReaderInContext reader(stream->resources->programs());
  return stream->shared->holder.check_import(*stream->shared, reader, frame);
}

DeviceFrame Stream::wrap(Format format, Size size, std::span<const HostPlane> planes) {
  const SharedContext context = Access::state(*this).in_current_context()->shared->context;
  return Access::make<DeviceFrame>(std::make_shared<PlanesState>(wrap_planes(context, format, size, planes)),
                                   owner_of_device_frames());
}

TargetImage Stream::convert(const AnyFrame& frame, const Options& options) {
  StreamInContext& stream = *Access::state(*this).last_drawn;
  const Size size = output_size(options, frame.layout().size());
  if (!stream.target || stream.target->size() != size) make_own_target(stream, size);
  convert(frame, stream.target.value(), options);
  return {.texture = stream.texture.get(), .size = size};
}

void Stream::convert(const AnyFrame& frame, Target& target, const Options& options, const Placement& placement) {
  State& state = Access::state(*this);
  ConverterState& converter = state.last_drawn->resources->programs();
  TargetState& to = Access::state(target);
  converter.context->check_current();
  state.last_updated = state.last_drawn->shared;
  SharedPicture& shared = *state.last_updated;

  const std::lock_guard lock(shared.holder.intake_mutex);
  const picture::Request request{.options = options,
                                 .to_be_filtered = plan::wants_filtering(options, to.destination.drawn)};
  picture::Arrival arrival(shared.holder.intake, shared, frame, shared.holder.in_place_of_picture(request));
  const Frames frames(arrival.picture());
  const Prepared work = prepare(converter, frames, to, options, placement.position);
  shared.take(arrival);
  shared.before_reading(arrival.picture());
  gl::convert(converter, work, frames, to, placement.barriers);
  shared.after_reading(arrival.picture());
}

Converter& Stream::converter() { return Access::state(*this).last_drawn->resources->converter; }
const ImportStatus& Stream::import_status() const {
  return Access::state(*this).last_updated->holder.intake.imports.status();
}

void Stream::forget_history() {
  Access::state(*this).contexts.for_each([](StreamInContext& stream) { stream.shared->holder.forget_history(); });
}

void Stream::forget_imports() {
  Access::state(*this).contexts.for_each([](StreamInContext& stream) { stream.shared->holder.forget_imports(); });
}

void Stream::forget_picture() {
  Access::state(*this).contexts.for_each([](StreamInContext& stream) { stream.shared->holder.forget_picture(); });
}

}  // namespace yuvgpu::gl
