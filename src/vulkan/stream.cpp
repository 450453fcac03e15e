// How frames reach a Stream, and its conversions into images. draw.cpp has the rest.
#include "vulkan/stream.hpp"

#include "picture/device_frame.hpp"
#include "vulkan/readback.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

/// A host that makes more planes than this in one frame has forgotten to tell its frames, and would run out of memory.
constexpr int most_new_planes = 100;

std::shared_ptr<OwnImage> make_own_image(const SharedBindings& bindings, Size size) {
  constexpr VkImageUsageFlags usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT |
                                      VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  constexpr VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
  Image image = make_image(*bindings, image_info(format, size, usage), Memory::device, "a stream's picture");
  TargetState target = make_target(bindings, {image.handle.get(), format, usage, size});
  return std::make_shared<OwnImage>(OwnImage{std::move(image), std::move(target)});
}

/// One that no frame in flight holds.
std::shared_ptr<OwnImage> free_image(StreamState& stream, Size size) {
  const auto is_free = [](const std::shared_ptr<OwnImage>& own) { return own.use_count() == 1; };
  for (const std::shared_ptr<OwnImage>& own : stream.own_images) {
    if (is_free(own) && own->target.destination.size == size) return own;
  }
  std::erase_if(stream.own_images, is_free);
  return stream.own_images.emplace_back(make_own_image(stream.renderer->bindings, size));
}

/// Whether an import has been taken from its producer for drawing.
bool is_held(const StreamState& stream, const picture::Planes& planes) {
  return std::ranges::any_of(stream.drawn_imports,
                             [&](const DrawnImport& drawn) { return drawn.planes.get() == &planes; });
}

void convert(StreamState& stream, VkCommandBuffer commands, const AnyFrame& frame, TargetState& target,
             const Options& options, const Placement& placement) {
  check_commands(commands);
  target.check_uses(placement);
  InFlight& in_flight = *stream.renderer->records;
  const std::lock_guard lock(stream.holder.intake_mutex);
  const picture::Request request{.options = options, .to_be_filtered = plan::wants_filtering(options, false)};
  picture::Arrival arrival(stream.holder.intake, stream, frame, stream.holder.in_place_of_picture(request));
  const Frames frames(arrival.picture());
  const Prepared work = prepare(stream.renderer->compute(), frames, target, options, placement.position);
  for (const auto& planes : arrival.picture().frames) in_flight.keep(planes);
  stream.take_frame(commands, arrival, in_flight);

  auto& planes = arrival.planes<PlanesState>();
  if (planes.origin != picture::Origin::imported) return run(commands, work, frames.inputs(), target, placement);
  planes.borrow(commands, is_held(stream, planes), [&] { run(commands, work, frames.inputs(), target, placement); });
}

struct ReaderOnQueue final : picture::ResultReader {
  ReaderOnQueue(const StreamState& checked, VkQueue drawing) : stream(checked), queue(drawing) {}

  RgbImage read_result(const std::shared_ptr<picture::Planes>& planes, const Options& options) override {
    return vulkan::read_result(stream.renderer->compute(), queue, planes, options, is_held(stream, *planes));
  }

  const StreamState& stream;
  VkQueue queue;
};

}  // namespace

// The host may have sampled a texture in any frame since it was drawn.
StreamState::~StreamState() {
  for (const std::shared_ptr<SceneTexture>& texture : textures) renderer->draws->keep(texture);
}

std::shared_ptr<picture::Planes> StreamState::make_planes(const FrameLayout& layout, const PlanesOptions& options) {
  const std::uint64_t now = renderer->updates->count().now;
  if (std::exchange(frame_of_new_planes, now) != now) new_planes = 0;
  const bool host_tells_frames = renderer->updates == renderer->draws;
  if (host_tells_frames && new_planes == most_new_planes)
    refuse("the stream has been given {} frames since Renderer::next_frame() was last called", most_new_planes);
  auto planes = std::make_shared<PlanesState>(
      vulkan::make_planes(renderer->bindings, layout, options, Upload::staged, Reader::stream));
  ++new_planes;
  return planes;
}

std::shared_ptr<picture::Planes> StreamState::import_planes(const DmabufFrame& frame, ImportMode mode,
                                                            const ImportOptions& options) {
  return std::make_shared<PlanesState>(import_in_place(renderer->bindings, frame, mode, options, Reader::stream));
}

void StreamState::take_frame(VkCommandBuffer commands, picture::Arrival& arrival, InFlight& in_flight) {
  if (const Frame* pixels = arrival.pixels()) {
    in_flight.keep_for_upload(arrival.picture().frames[0]);
    arrival.planes<PlanesState>().upload(commands, *pixels);
  } else {
    std::ignore = arrival.fence_for_gpu(false);
  }
  holder.show(arrival);
}

Stream::Stream(Renderer& renderer, const ImportOptions& import) {
  std::ignore = Access::state(renderer);  // This throws if it was moved from.
  state_ = std::make_unique<State>(renderer.state_, import);
}

Stream::Stream(const Host& host, int frames_in_flight, const ImportOptions& import)
    : state_(std::make_unique<State>(std::make_shared<RendererState>(host, frames_in_flight, InFlight::Counting::calls),
                                     import)) {}

Stream::Stream(Stream&&) noexcept = default;
Stream& Stream::operator=(Stream&&) noexcept = default;
Stream::~Stream() = default;

void Stream::update(VkCommandBuffer commands, const AnyFrame& frame, Deinterlace deinterlace) {
  State& state = Access::state(*this);
  check_commands(commands);
  InFlight& in_flight = *state.renderer->updates;
  const std::lock_guard lock(state.holder.intake_mutex);
  in_flight.begin_call();
  picture::Arrival arrival(state.holder.intake, state, frame, picture::request_for_update(frame, deinterlace));
  state.take_frame(commands, arrival, in_flight);
  in_flight.end_call();
}

void Stream::update(VkCommandBuffer commands, const DeviceFrame& frame, Deinterlace deinterlace) {
  State& state = Access::state(*this);
  check_commands(commands);
  state.holder.show(frame, state.renderer->bindings.get(), deinterlace);
}

const ImportStatus& Stream::check_import(VkQueue queue, const AnyFrame& frame) {
  State& state = Access::state(*this);
  if (queue == VK_NULL_HANDLE) refuse("the queue is null");
  ReaderOnQueue reader(state, queue);
  return state.holder.check_import(state, reader, frame);
}

DeviceFrame Stream::wrap(Format format, Size size, std::span<const FrameImage> images) {
  const SharedBindings& bindings = Access::state(*this).renderer->bindings;
  return Access::make<DeviceFrame>(std::make_shared<PlanesState>(wrap_images(bindings, format, size, images)),
                                   bindings.get());
}

StreamImage Stream::record(VkCommandBuffer commands, const AnyFrame& frame, const Options& options,
                           const ImageUse& after) {
  State& state = Access::state(*this);
  InFlight& in_flight = *state.renderer->records;
  in_flight.begin_call();
  const Size size = output_size(options, frame.layout().size());
  const std::shared_ptr<OwnImage> own = free_image(state, size);
  convert(state, commands, frame, own->target, options, {.after = after});
  in_flight.keep(own);
  in_flight.end_call();
  return {own->image.handle.get(), own->image.view.get(), size};
}

void Stream::record(VkCommandBuffer commands, const AnyFrame& frame, Target& target, const Options& options,
                    const Placement& placement) {
  State& state = Access::state(*this);
  state.renderer->records->begin_call();
  convert(state, commands, frame, Access::state(target), options, placement);
  state.renderer->records->end_call();
}

Converter& Stream::converter() { return Access::state(*this).renderer->converter; }
const ImportStatus& Stream::import_status() const { return Access::state(*this).holder.intake.imports.status(); }
void Stream::forget(VkRenderPass render_pass) { Access::state(*this).renderer->passes.forget(render_pass); }
void Stream::forget_history() { Access::state(*this).holder.forget_history(); }

// Neither of these has commands in which to give a drawn import back. It has only been read, in its producer's layout,
// so nothing is lost by that.
void Stream::forget_imports() {
  Access::state(*this).holder.forget_imports();
  state_->drawn_imports.clear();
}

void Stream::forget_picture() {
  Access::state(*this).holder.forget_picture();
  state_->drawn_imports.clear();
  state_->unnamed.tiles.clear();
}

}  // namespace yuvgpu::vulkan
