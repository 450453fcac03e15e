#include <yuvgpu/headless.hpp>
#include <yuvgpu/import_cache.hpp>

#include "base/access.hpp"
#include "colour/display.hpp"
#include "colour/yuv_options.hpp"
#include "dmabuf/import_chain.hpp"
#include "dmabuf/rgb.hpp"
#include "format/copy_rgb.hpp"
#include "format/extent.hpp"
#include "format/rgb_channels.hpp"
#include "headless/alpha.hpp"
#include "headless/bars.hpp"
#include "headless/engine.hpp"
#include "headless/rgb_targets.hpp"

namespace yuvgpu {

using detail::Access;
using detail::Engine;
using detail::ImportedTarget;

namespace {

void check_result_fits(const AnyFrame& frame, const Options& options, Size room, const char* what) {
  const Size size = output_size(options, frame.layout().size());
  if (room != size)
    refuse("the result is {}x{}, and the {} is {}x{}", size.width, size.height, what, room.width, room.height);
}

/// Lets an ImportCache keep the frames that to_yuv() writes.
struct TargetImporter {
  Engine& engine;

  ImportedTarget import_planes(const DmabufFrame& frame, ImportOptions options) {
    ImportedTarget result;
    options.allow_frame = false;  // Such an image can only be sampled.
    result.status = import_by_best_mode(frame, options, [&](ImportMode mode) {
      if (mode == ImportMode::copy) {
        result.mapped.emplace(frame, CpuUse::write);
      } else {
        result.target = engine.import_target(frame, mode);
      }
    });
    return result;
  }
};

}  // namespace

struct Headless::State {
  struct Pending {
    RgbFormat to{};
    Size size;
    picture::FrameList frames;
  };

  std::unique_ptr<Engine> engine;
  ImportOptions import_options;
  picture::Intake intake;
  ImportCache<ImportedTarget> targets;
  detail::RgbTargets rgb_targets;
  ImportStatus target_status;
  bool checks_imports = true;
  std::array<Pending, Engine::slot_count> slots;
  int oldest = 0;
  int in_flight = 0;
  std::uint64_t bytes_copied = 0;
  std::optional<std::chrono::nanoseconds> gpu_time;
  std::vector<std::uint8_t> narrowed;
  std::vector<std::uint8_t> widened;

  State(std::unique_ptr<Engine> backend, const ImportOptions& options)
      : engine(std::move(backend)), import_options(options), intake(options), rgb_targets(*engine, options) {}
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  ~State() {
    for (int i = 0; i < in_flight; ++i) {
      try {
        engine->finish((oldest + i) % Engine::slot_count);
      } catch (const std::exception&) {
        // Nobody is waiting for this frame, and a lost device has stopped using its memory.
      }
    }
  }

  [[nodiscard]] picture::Request for_engine(picture::Request request) const {
    request.to_be_filtered = engine->wants_filtering(request.options);
    if (checks_imports) request.reader = engine.get();
    return request;
  }

  [[nodiscard]] bool needs_alpha(RgbFormat format) const { return !stores_alpha(format) && !engine->works_in_place(); }

  RgbView for_engine(const RgbView& rgb) {
    const bool is_widened = needs_alpha(rgb.format()) || rgb.format() == RgbFormat::grey8;
    return is_widened ? detail::with_alpha(rgb, widened) : rgb;
  }

  /// For a Frame or an AnyFrame.
  template <class SomeFrame>
  void submit(const SomeFrame& frame, picture::Request request, RgbFormat to,
              const std::optional<MutableRgbView>& result = {}) {
    if (in_flight == Engine::slot_count) refuse("{} frames are in flight already; receive one first", in_flight);
    Engine::Job job{(oldest + in_flight) % Engine::slot_count,
                    request.options,
                    needs_alpha(to) ? with_four_channels(to) : to,
                    output_size(request.options, frame.layout().size()),
                    result,
                    to == RgbFormat::grey8};
    picture::Arrival arrival(intake, *engine, frame, for_engine(request));
    if (request.bob_may_stand_in) job.options = arrival.picture().possible(job.options);
    bytes_copied += engine->start(job, arrival);
    arrival.accept();
    slots[to_size(job.slot)] = {to, job.size, arrival.picture().frames};
    ++in_flight;
  }

  /// Waits for the oldest frame, and frees its slot.
  std::pair<Pending, Engine::Result> finish() {
    if (in_flight == 0) refuse("no frame is in flight; submit one first");
    const int slot = std::exchange(oldest, (oldest + 1) % Engine::slot_count);
    // A caller that waits for each frame then needs the memory of one slot only.
    if (--in_flight == 0) oldest = 0;
    const Pending pending = std::exchange(slots[to_size(slot)], {});
    const Engine::Result result = engine->finish(slot);
    gpu_time = result.gpu_time;
    return {pending, result};
  }

  RgbView receive() {
    const auto [pending, result] = finish();
    if (!needs_alpha(pending.to)) return {pending.to, pending.size, result.pixels};
    return detail::without_alpha({with_four_channels(pending.to), pending.size, result.pixels}, pending.to, narrowed);
  }

  /// The memory has the result's size.
  template <class SomeFrame>
  void convert_into(const SomeFrame& frame, const picture::Request& request, const MutableRgbView& memory) {
    if (engine->works_in_place()) {
      submit(frame, request, memory.format(), memory);
      finish();
    } else {
      submit(frame, request, memory.format());
      copy_rows(receive(), memory);
    }
  }

  template <class SomeFrame>
  RgbImage convert(const SomeFrame& frame, const picture::Request& request, RgbFormat to) {
    check_idle();
    // A GPU may refuse a result as too large, and should get to say so before the memory for it is taken.
    if (!engine->works_in_place()) {
      submit(frame, request, to);
      return RgbImage(receive());
    }
    RgbImage image(to, output_size(request.options, frame.layout().size()));
    convert_into(frame, request, image.mutable_view());
    return image;
  }

  void convert_into(const AnyFrame& frame, const ImportedTarget& target, const Options& options,
                    const RgbDmabuf& place) {
    target_status = target.status;
    if (target.mapped) {
      MappedDmabuf::Access access;
      const MutableBytes bytes = target.mapped->begin_writing(access).buffer(0).subspan(place.offset);
      return convert_into(frame, {options}, {place.format, place.size, bytes, place.stride});
    }
    picture::Arrival arrival(intake, *engine, frame, for_engine({options}));
    bytes_copied += engine->convert_into(target.target.get(), options, arrival);
    arrival.accept();
    gpu_time.reset();
  }

  void check_idle() const {
    if (in_flight != 0) refuse("this call needs an idle converter, and {} frames are in flight", in_flight);
  }
};

Headless detail::make_headless(std::unique_ptr<Engine> engine, const ImportOptions& import) {
  return Access::make<Headless>(std::move(engine), import);
}

detail::Testing::Testing(Headless& converter, const std::optional<ImportOptions>& imports)
    : converter_(converter), imports_(imports.value_or(Access::state(converter).import_options)) {
  auto& state = Access::state(converter_);
  state.intake.imports = picture::Imports(imports_);
  state.checks_imports = false;
}

detail::Testing::~Testing() {
  auto& state = Access::state(converter_);
  state.intake.imports = picture::Imports(state.import_options);
  state.checks_imports = true;
}

RgbImage detail::Testing::draw(const Drawing& drawing) const {
  return Access::state(converter_).engine->draw(drawing, imports_);
}

Headless::Headless(std::unique_ptr<State> state) : state_(std::move(state)) {}
Headless::Headless(Headless&&) noexcept = default;
Headless& Headless::operator=(Headless&&) noexcept = default;
Headless::~Headless() = default;

RgbImage Headless::render(const AnyFrame& frame, const Display& display, RgbFormat to) {
  detail::check_display(display);
  Display stretched = display;
  stretched.fit = Fit::stretch;
  return render(frame, stretched, detail::natural_size(frame.layout().size(), frame.description(), display), to);
}

RgbImage Headless::render(const AnyFrame& frame, const Display& display, Size size, RgbFormat to) {
  State& state = Access::state(*this);
  const picture::Request request{.options = draw_options(frame, size, display),
                                 .bob_may_stand_in = true,
                                 .may_be_repaint = true,
                                 .is_drawn = true};
  const bool fills_viewport = output_size(request.options, frame.layout().size()) == size && !display.clip;
  if (fills_viewport) return state.convert(frame, request, to);
  state.check_idle();
  state.submit(frame, request, to);
  return detail::with_bars(state.receive(), size, display);
}

Tensor Headless::tensor(const AnyFrame& frame, const TensorOptions& options) {
  const TensorInfo info(frame, options);
  Tensor result{info, std::vector<std::uint8_t>(info.bytes())};
  tensor_into(frame, result.bytes, options);
  return result;
}

TensorInfo Headless::tensor_into(const AnyFrame& frame, std::span<std::uint8_t> memory, const TensorOptions& options) {
  State& state = Access::state(*this);
  state.check_idle();
  tensors::Job job(frame.layout().size(), frame.description(), options);
  job.check_room(memory.size(), "the memory");
  if (job.items() == 0) return job.info;

  // One frame often gives several tensors: for a detector, and then of what that has found.
  const picture::Request request{.options = job.picture, .bob_may_stand_in = true, .may_be_repaint = true};
  picture::Arrival arrival(state.intake, *state.engine, frame, state.for_engine(request));
  job.picture = arrival.picture().possible(job.picture);
  state.bytes_copied += state.engine->make_tensor(job, arrival, memory.first(job.info.bytes()));
  arrival.accept();
  state.gpu_time.reset();
  return job.info;
}

RgbImage Headless::convert(const Frame& frame, const Options& options, RgbFormat to) {
  return Access::state(*this).convert(frame, {options}, to);
}

RgbImage Headless::convert(const DmabufFrame& frame, const Options& options, RgbFormat to) {
  return convert(AnyFrame(frame), options, to);
}

RgbImage Headless::convert(const AnyFrame& frame, const Options& options, RgbFormat to) {
  return Access::state(*this).convert(frame, {options}, to);
}

void Headless::convert_into(const AnyFrame& frame, const MutableRgbView& target, const Options& options) {
  State& state = Access::state(*this);
  state.check_idle();
  check_result_fits(frame, options, target.size(), "memory for it");
  // As in convert(), the import options say nothing about a frame that is only in memory.
  if (!frame.dmabuf) return state.convert_into(frame.frame(), {options}, target);
  state.convert_into(frame, {options}, target);
}

void Headless::convert_into(const AnyFrame& frame, const RgbDmabuf& target, const Options& options) {
  State& state = Access::state(*this);
  state.check_idle();
  const RgbDmabuf picture = checked_rgb(target);
  check_result_fits(frame, options, picture.size, "DMA-BUF");
  wait_until_idle(as_frame(picture));
  state.convert_into(frame, *state.rgb_targets.get(picture), options, picture);
}

// The import is not remembered, as that would keep the buffer after its owner has closed it.
ExportedRgb Headless::export_rgb(const AnyFrame& frame, const Options& options, RgbFormat to) {
  State& state = Access::state(*this);
  state.check_idle();
  ExportedRgb result = state.rgb_targets.allocate(to, output_size(options, frame.layout().size()));
  state.convert_into(frame, state.rgb_targets.import_afresh(result.picture), options, result.picture);
  return result;
}

void Headless::submit(const AnyFrame& frame, const Options& options, RgbFormat to) {
  Access::state(*this).submit(frame, {options}, to);
}

void Headless::submit(const Frame& frame, const Options& options, RgbFormat to) {
  Access::state(*this).submit(frame, {options}, to);
}

void Headless::submit(const DmabufFrame& frame, const Options& options, RgbFormat to, int fence) {
  Access::state(*this).submit(AnyFrame(frame), {.options = options, .fence = fence}, to);
}

RgbView Headless::receive() { return Access::state(*this).receive(); }

void Headless::to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) {
  State& state = Access::state(*this);
  state.check_idle();
  const Options resolved = resolve_for_yuv(options, rgb.size(), frame.layout());
  state.intake.imports.note_ordinary_memory();
  state.bytes_copied += state.engine->to_yuv(state.for_engine(rgb), frame, resolved);
}

void Headless::to_yuv(const RgbView& rgb, const DmabufFrame& frame, const Options& options) {
  State& state = Access::state(*this);
  state.check_idle();
  const Options resolved = resolve_for_yuv(options, rgb.size(), frame.layout());
  TargetImporter importer{*state.engine};
  const auto target = state.targets.get(importer, frame, state.import_options);
  state.intake.imports.note(target->status.mode, target->status.reason);
  wait_until_idle(frame);
  const RgbView source = state.for_engine(rgb);
  if (!target->mapped) return state.engine->to_yuv(source, target->target.get(), resolved);
  MappedDmabuf::Access access;
  state.bytes_copied += state.engine->to_yuv(source, target->mapped->begin_writing(access), resolved);
}

// These cannot throw, so one that was moved from answers as an empty converter would.

const DeviceInfo& Headless::device() const noexcept {
  static const DeviceInfo none{.problem = "moved from"};
  return state_ ? state_->engine->device() : none;
}

const ImportStatus& Headless::import_status() const noexcept {
  static const ImportStatus none;
  return state_ ? state_->intake.imports.status() : none;
}

const ImportStatus& Headless::target_status() const noexcept {
  static const ImportStatus none;
  return state_ ? state_->target_status : none;
}

int Headless::in_flight() const noexcept { return state_ ? state_->in_flight : 0; }
int Headless::max_in_flight() const noexcept { return state_ ? Engine::slot_count : 0; }
std::uint64_t Headless::bytes_copied() const noexcept { return state_ ? state_->bytes_copied : 0; }

std::optional<std::chrono::nanoseconds> Headless::gpu_time() const noexcept {
  return state_ ? state_->gpu_time : std::nullopt;
}

void Headless::forget_history() noexcept {
  if (state_) state_->intake.history.clear();
}

void Headless::forget_imports() noexcept {
  if (!state_) return;
  state_->intake.imports.clear();
  state_->targets.clear();
  state_->rgb_targets.clear();
}

}  // namespace yuvgpu
