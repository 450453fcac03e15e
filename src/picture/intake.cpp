#include "picture/intake.hpp"

#include "base/fail.hpp"
#include "plan/source.hpp"
#include "video/describe.hpp"

namespace yuvgpu::picture {
namespace {

/// More than any stream has in flight, even if it is given each frame twice.
constexpr std::uint64_t most_idle_pictures = 256;

/// Differs between two frames unless they have the same bytes in the same place.
std::size_t fingerprint_of(const Frame& frame, std::size_t origin) {
  std::size_t fingerprint = origin;
  for (int index = 0; index < frame.layout().buffer_count(); ++index) {
    const std::string_view bytes(reinterpret_cast<const char*>(frame.buffer(index).data()),
                                 frame.layout().required_bytes(index));
    fingerprint = 31 * fingerprint + std::hash<std::string_view>()(bytes);
  }
  return fingerprint;
}

std::size_t address_of(const Frame& frame) { return reinterpret_cast<std::uintptr_t>(frame.buffer(0).data()); }

}  // namespace

PlanesOptions planes_options_for(const FrameLayout& layout, const Request& request) {
  return {.host_sampled = request.to_be_filtered && plan::is_filterable(layout.format())};
}

std::shared_ptr<Planes> Intake::free_planes(Device& device, const FrameLayout& layout, const Request& request) {
  // Planes of another layout go first, so that both sets never take memory at once.
  const auto is_outdated = [&](const Pooled& pooled) { return !pooled.planes->accepts(layout); };
  if (std::erase_if(pool_, is_outdated) != 0) history.clear();

  const PlanesOptions options = planes_options_for(layout, request);
  std::erase_if(pool_, [&](const Pooled& pooled) { return pictures_ - pooled.last_picture > most_idle_pictures; });
  for (Pooled& pooled : pool_) {
    const long holders_when_free = pooled.planes.get() == request.replaced ? 2 : 1;
    const bool is_free = pooled.planes.use_count() == holders_when_free;
    if (!is_free || pooled.made_with.host_sampled != options.host_sampled) continue;
    pooled.last_picture = pictures_;
    return pooled.planes;
  }
  pool_.push_back({device.make_planes(layout, options), options, pictures_});
  return pool_.back().planes;
}

Picture Intake::take(const std::shared_ptr<Planes>& planes, const Description& description, Deinterlace deinterlace) {
  history.clear();
  imports.clear();
  imports.note(ImportMode::on_device, "");
  if (is_interlaced(description) && deinterlace == Deinterlace::adaptive)
    imports.note_bob_stands_in("this one is in the host's own images");
  return {{planes}, description, next_number()};
}

Arrival::Arrival(Intake& intake, Device& device, const AnyFrame& frame, const Request& request) : intake_(intake) {
  Imports& imports = intake.imports;
  const Use use{request.is_drawn, request.reader, request.fence};
  Request possible = request;
  // A DMA-BUF goes back to its driver after this frame, and the adaptive deinterlacer reads the frame again later.
  const bool must_be_copied = frame.dmabuf && request.options.deinterlace == Deinterlace::adaptive;
  if (!must_be_copied) {
    import_ = imports.get(device, frame, use);
  } else if (const std::string& obstacle = imports.obstacle_to_copying(frame); obstacle.empty()) {
    imports.note(ImportMode::copy, "the adaptive deinterlacer keeps a copy of each frame");
  } else if (request.bob_may_stand_in) {
    possible.options.deinterlace = Deinterlace::bob;
    import_ = imports.get(device, frame, use);
    if (import_) imports.note_bob_stands_in(obstacle);
  } else {
    fail(ErrorCode::unsupported, "the adaptive deinterlacer copies each frame, and {}: use bob", obstacle);
  }

  if (import_ && request.fence < 0) implicit_fence_ = pending_writes(frame.dmabuf.value());
  fence_ = request.fence < 0 ? implicit_fence_.get() : request.fence;
  if (import_ && import_->planes) {
    picture_ = {{import_->planes}, frame.description(), intake.next_number()};
    intake.history.skip(picture_.description);
    return;
  }

  fence_signalled(fence_, -1);
  const CpuPixels& readable =
      import_ ? pixels_.emplace(import_->mapped.value(), frame.description()) : pixels_.emplace(frame);
  // A DMA-BUF may be mapped at another address each time.
  const std::size_t origin = frame.dmabuf ? to_size(frame.dmabuf->fd(0)) : address_of(readable.frame());
  choose_planes_for(readable.frame(), device, possible, origin);
}

Arrival::Arrival(Intake& intake, Device& device, const Frame& frame, const Request& request) : intake_(intake) {
  intake.imports.note_ordinary_memory();
  choose_planes_for(pixels_.emplace(frame).frame(), device, request, address_of(frame));
}

void Arrival::choose_planes_for(const Frame& pixels, Device& device, const Request& request, std::size_t origin) {
  const std::shared_ptr<Planes> planes = intake_.free_planes(device, pixels.layout(), request);
  const Description& description = pixels.description();
  if (request.options.deinterlace != Deinterlace::adaptive) {
    intake_.history.skip(description);
    picture_ = {{planes}, description, intake_.next_number()};
    return;
  }
  std::optional<std::size_t> fingerprint;
  if (request.may_be_repaint && !has_source_timestamp(description)) fingerprint = fingerprint_of(pixels, origin);
  picture_ = {.frames = intake_.history.add(planes, pixels, request.options, fingerprint),
              .description = description,
              .number = intake_.next_number(),
              .has_history = true};
}

int Arrival::fence_for_gpu(bool gpu_can_wait) const {
  if (gpu_can_wait) return fence_;
  fence_signalled(fence_, -1);
  return -1;
}

Arrival::~Arrival() {
  if (is_accepted_) return;
  intake_.history.clear();
  std::erase_if(intake_.pool_, [&](const Intake::Pooled& pooled) { return pooled.planes == picture_.frames[0]; });
}

}  // namespace yuvgpu::picture
