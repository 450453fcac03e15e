#include "picture/holder.hpp"

#include <yuvgpu/names.hpp>

#include "colour/display.hpp"
#include "picture/device_frame.hpp"

namespace yuvgpu::picture {
namespace {

Request request_for_unknown_draws(const Description& description, Deinterlace deinterlace) {
  std::ignore = name(deinterlace);  // This throws for a value that is not in the enum.
  Request request{.options = description.options(),
                  .to_be_filtered = !is_interlaced(description),
                  .bob_may_stand_in = true,
                  .is_drawn = true};
  if (is_interlaced(description)) request.options.deinterlace = deinterlace;
  return request;
}

/// A frame that no draw could show is refused as it comes.
void check_drawable(Size frame, const Description& description) {
  resolve(detail::draw_options(frame, description, frame, {}), frame);
}

}  // namespace

Request request_for_update(const AnyFrame& frame, Deinterlace deinterlace) {
  const Description description = frame.description();
  check_drawable(frame.layout().size(), description);
  return request_for_unknown_draws(description, deinterlace);
}

Request request_for_draw(const Options& options) {
  return {.options = options,
          .to_be_filtered = plan::wants_filtering(options, true),
          .bob_may_stand_in = true,
          .may_be_repaint = true,
          .is_drawn = true};
}

Picture Holder::current() const {
  const std::lock_guard lock(picture_mutex_);
  return picture_;
}

Request Holder::in_place_of_picture(Request request) const {
  const std::lock_guard lock(picture_mutex_);
  if (!picture_.frames.empty()) request.replaced = picture_.frames[0].get();
  return request;
}

void Holder::show(Arrival& arrival) {
  arrival.accept();
  set(arrival.picture());
}

void Holder::show(const DeviceFrame& frame, const void* owner, Deinterlace deinterlace) {
  const std::shared_ptr<PlanesState>& planes = planes_of(frame, owner);
  check_drawable(planes->source.layout.size(), frame.description());
  const std::lock_guard lock(intake_mutex);
  set(intake.take(planes, frame.description(), deinterlace));
}

const ImportStatus& Holder::check_import(Device& device, ResultReader& reader, const AnyFrame& frame) {
  const std::lock_guard lock(intake_mutex);
  intake.imports.get(device, frame, {.is_drawn = true, .reader = &reader});
  return intake.imports.status();
}

void Holder::set(const Picture& picture) {
  const std::lock_guard lock(picture_mutex_);
  picture_ = picture;
}

void Holder::forget_picture() {
  const std::lock_guard lock(intake_mutex);
  intake.history.clear();
  set({});
}

void Holder::forget_history() {
  const std::lock_guard lock(intake_mutex);
  intake.history.clear();
}

void Holder::forget_imports() {
  const std::lock_guard lock(intake_mutex);
  intake.imports.clear();
  if (is_imported(current())) set({});
}

plan::Drawing plan_drawing(const Picture& picture, const plan::Viewport& viewport, const Display& display,
                           const plan::Device& device) {
  if (picture.frames.empty() || is_empty(viewport.area)) return plan::plan_background(viewport);
  const plan::Source& source = planes_of(picture).source;
  const Size room{viewport.area.width, viewport.area.height};
  const Options options = detail::draw_options(source.layout.size(), picture.description, room, display);
  const int earlier_frames = static_cast<int>(picture.frames.size()) - 1;
  return plan::plan_drawing(source, viewport, picture.possible(options), device, earlier_frames);
}

tensors::Job tensor_job(const Picture& picture, const TensorOptions& options) {
  if (picture.frames.empty()) refuse("the stream has no picture to make a tensor of; call update() first");
  tensors::Job job(planes_of(picture).source.layout.size(), picture.description, options);
  job.picture = picture.possible(job.picture);
  return job;
}

std::vector<plan::Program> programs_for_stream(const FrameLayout& layout, std::span<const plan::Source> imported,
                                               const Description& description, const plan::Destination& attachment,
                                               const Display& display, const plan::Device& device) {
  const Options shown = detail::draw_options(layout.size(), description, layout.size(), display);
  std::vector<plan::Program> programs;
  for (const Request& request :
       {request_for_unknown_draws(description, display.deinterlace), request_for_draw(shown)}) {
    const plan::Source uploaded = plan::uploaded_source(layout, device.settings, planes_options_for(layout, request));
    std::ranges::copy(plan::programs_for_drawing(uploaded, description, attachment, display, device),
                      std::back_inserter(programs));
  }
  for (const plan::Source& source : imported)
    std::ranges::copy(programs_in_place(source, description, attachment, display, device),
                      std::back_inserter(programs));
  return programs;
}

std::vector<plan::Program> programs_in_place(const plan::Source& source, const Description& description,
                                             const plan::Destination& attachment, Display display,
                                             const plan::Device& device) {
  if (display.deinterlace == Deinterlace::adaptive) display.deinterlace = Deinterlace::bob;
  return plan::programs_for_drawing(source, description, attachment, display, device);
}

}  // namespace yuvgpu::picture
