#include <cstring>
#include <yuvgpu/headless.hpp>
#include <yuvgpu/import_cache.hpp>

#include "base/access.hpp"
#include "colour/yuv_options.hpp"
#include "dmabuf/import_chain.hpp"
#include "dmabuf/stream_imports.hpp"
#include "format/extent.hpp"
#include "headless/engine.hpp"

namespace yuvgpu {

using detail::Access;
using detail::Engine;

namespace {

/// GPUs have no three-byte stores. The result may be in uncached memory, where only long reads are quick, so it is
/// fetched a piece at a time before it is taken apart.
void drop_alpha(std::span<const std::uint8_t> rgba, std::vector<std::uint8_t>& rgb) {
  rgb.resize(rgba.size() / 4 * 3);
  std::uint8_t* out = rgb.data();
  std::array<std::uint8_t, 16384> piece;
  for (std::size_t start = 0; start < rgba.size(); start += piece.size()) {
    const std::size_t length = std::min(piece.size(), rgba.size() - start);
    std::memcpy(piece.data(), &rgba[start], length);
    for (std::size_t i = 0; i < length; i += 4, out += 3) std::memcpy(out, &piece[i], 3);
  }
}

/// GPUs have no three-byte texels.
RgbView with_alpha(const RgbView& rgb, std::vector<std::uint8_t>& rgba) {
  if (rgb.format() != RgbFormat::rgb8) return rgb;
  rgba.assign(4 * area(rgb.size()), 0xff);
  std::uint8_t* out = rgba.data();
  for (int y = 0; y < rgb.size().height; ++y) {
    const auto row = rgb.row(y);
    for (std::size_t i = 0; i < row.size(); i += 3, out += 4) std::memcpy(out, &row[i], 3);
  }
  return {RgbFormat::rgba8, rgb.size(), rgba};
}

/// Lets an ImportCache keep the buffers that are written.
struct TargetImporter {
  Engine& engine;

  Engine::Import import_planes(const DmabufFrame& frame, const ImportOptions& options) {
    Engine::Import result;
    result.status = import_by_best_mode(frame, options, [&](ImportMode mode) {
      result.planes = mode == ImportMode::copy ? std::make_shared<MappedDmabuf>(frame, CpuUse::write)
                                               : engine.import_target(frame, mode);
    });
    return result;
  }
};

}  // namespace

struct Headless::State {
  struct Pending {
    RgbFormat to{};
    Size size;
    std::shared_ptr<Engine::Import> import;
  };

  std::unique_ptr<Engine> engine;
  ImportOptions import_options;
  StreamImports<Engine::Import> imports;
  ImportCache<Engine::Import> targets;
  std::array<Pending, Engine::slot_count> slots;
  int oldest = 0;
  int in_flight = 0;
  std::uint64_t bytes_copied = 0;
  std::optional<std::chrono::nanoseconds> gpu_time;
  std::vector<std::uint8_t> without_alpha;
  std::vector<std::uint8_t> widened;

  State(std::unique_ptr<Engine> backend, const ImportOptions& options)
      : engine(std::move(backend)), import_options(options), imports(options) {}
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

  [[nodiscard]] Engine::Job next_job(const FrameLayout& layout, const Options& options, RgbFormat to) const {
    if (in_flight == Engine::slot_count) refuse("{} frames are in flight already; receive one first", in_flight);
    return {(oldest + in_flight) % Engine::slot_count, options, bytes_per_pixel(to) == 3 ? RgbFormat::rgba8 : to,
            output_size(options, layout.size())};
  }

  void started(const Engine::Job& job, RgbFormat to, std::size_t copied, std::shared_ptr<Engine::Import> import) {
    slots[to_size(job.slot)] = {to, job.size, std::move(import)};
    ++in_flight;
    bytes_copied += copied;
  }

  void upload(const Frame& frame, const Options& options, RgbFormat to) {
    const Engine::Job job = next_job(frame.layout(), options, to);
    started(job, to, engine->start(job, frame), nullptr);
  }

  void check_idle() const {
    if (in_flight != 0) refuse("this call needs an idle converter, and {} frames are in flight", in_flight);
  }
};

Headless detail::make_headless(std::unique_ptr<Engine> engine, const ImportOptions& import) {
  return Access::make<Headless>(std::move(engine), import);
}

Headless::Headless(std::unique_ptr<State> state) : state_(std::move(state)) {}
Headless::Headless(Headless&&) noexcept = default;
Headless& Headless::operator=(Headless&&) noexcept = default;
Headless::~Headless() = default;

RgbImage Headless::convert(const Frame& frame, const Options& options, RgbFormat to) {
  Access::state(*this).check_idle();
  submit(frame, options, to);
  return RgbImage(receive());
}

RgbImage Headless::convert(const DmabufFrame& frame, const Options& options, RgbFormat to) {
  Access::state(*this).check_idle();
  submit(frame, options, to);
  return RgbImage(receive());
}

RgbImage Headless::convert(const AnyFrame& frame, const Options& options, RgbFormat to) {
  Access::state(*this).check_idle();
  submit(frame, options, to);
  return RgbImage(receive());
}

void Headless::submit(const AnyFrame& frame, const Options& options, RgbFormat to) {
  State& state = Access::state(*this);
  if (state.imports.get(*state.engine, frame, options)) return submit(frame.dmabuf.value(), options, to);
  state.upload(CpuPixels(frame).frame(), options, to);
}

void Headless::submit(const Frame& frame, const Options& options, RgbFormat to) {
  Access::state(*this).upload(frame, options, to);
  state_->imports.note_ordinary_memory();
}

void Headless::submit(const DmabufFrame& frame, const Options& options, RgbFormat to, int fence) {
  const Engine::Job job = Access::state(*this).next_job(frame.layout(), options, to);
  const auto import = state_->imports.get(*state_->engine, frame, options);
  if (!import) {
    fence_signalled(fence, -1);
    return state_->upload(CpuPixels(frame).frame(), options, to);
  }
  state_->engine->forget_history();
  const UniqueFd implicit = fence < 0 ? pending_writes(frame) : UniqueFd();
  state_->started(job, to, state_->engine->start(job, *import, fence < 0 ? implicit.get() : fence), import);
}

RgbView Headless::receive() {
  State& state = Access::state(*this);
  if (state.in_flight == 0) refuse("no frame is in flight; submit one first");
  const int slot = std::exchange(state.oldest, (state.oldest + 1) % Engine::slot_count);
  // A caller that waits for each frame then needs the memory of one slot only.
  if (--state.in_flight == 0) state.oldest = 0;
  const State::Pending pending = std::move(state.slots[to_size(slot)]);
  const Engine::Result result = state.engine->finish(slot);
  state.gpu_time = result.gpu_time;
  if (pending.to != RgbFormat::rgb8) return {pending.to, pending.size, result.pixels};

  drop_alpha(result.pixels.first(4 * area(pending.size)), state.without_alpha);
  return {pending.to, pending.size, state.without_alpha};
}

void Headless::to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) {
  State& state = Access::state(*this);
  state.check_idle();
  const Options resolved = resolve_for_yuv(options, rgb.size(), frame.layout());
  state.imports.note_ordinary_memory();
  state.bytes_copied += state.engine->to_yuv(with_alpha(rgb, state.widened), frame, resolved);
}

void Headless::to_yuv(const RgbView& rgb, const DmabufFrame& frame, const Options& options) {
  State& state = Access::state(*this);
  state.check_idle();
  const Options resolved = resolve_for_yuv(options, rgb.size(), frame.layout());
  TargetImporter importer{*state.engine};
  const auto target = state.targets.get(importer, frame, state.import_options);
  state.imports.note(target->status);
  wait_until_idle(frame);
  const RgbView rgba = with_alpha(rgb, state.widened);
  if (target->status.mode != ImportMode::copy) return state.engine->to_yuv(rgba, *target, resolved);
  MappedDmabuf::Access access;
  state.bytes_copied +=
      state.engine->to_yuv(rgba, static_cast<MappedDmabuf*>(target->planes.get())->begin_writing(access), resolved);
}

// These cannot throw, so one that was moved from answers as an empty converter would.

const DeviceInfo& Headless::device() const noexcept {
  static const DeviceInfo none{.problem = "moved from"};
  return state_ ? state_->engine->device() : none;
}

const ImportStatus& Headless::import_status() const noexcept {
  static const ImportStatus none;
  return state_ ? state_->imports.status() : none;
}

int Headless::in_flight() const noexcept { return state_ ? state_->in_flight : 0; }
int Headless::max_in_flight() const noexcept { return state_ ? Engine::slot_count : 0; }
std::uint64_t Headless::bytes_copied() const noexcept { return state_ ? state_->bytes_copied : 0; }

std::optional<std::chrono::nanoseconds> Headless::gpu_time() const noexcept {
  return state_ ? state_->gpu_time : std::nullopt;
}

void Headless::forget_history() noexcept {
  if (state_) state_->engine->forget_history();
}

void Headless::forget_imports() noexcept {
  if (!state_) return;
  state_->imports.clear();
  state_->targets.clear();
}

}  // namespace yuvgpu
