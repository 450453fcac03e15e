#include <yuvgpu/simd/headless.hpp>
#include <yuvgpu/version.hpp>

#include "headless/cpu_engine.hpp"
#include "headless/device_choice.hpp"
#include "simd/to_rgb.hpp"
#include "simd/to_yuv.hpp"

namespace yuvgpu::simd {
namespace {

/// It has finished a frame by the time that start() returns.
class SimdEngine final : public detail::CpuEngine {
 public:
  SimdEngine(DeviceInfo device, std::size_t threads)
      : device_(std::move(device)), kernels_(*usable_kernels()[to_size(device_.index)]), workers_(threads) {}

  [[nodiscard]] const DeviceInfo& device() const noexcept override { return device_; }
  [[nodiscard]] bool works_in_place() const override { return true; }

  std::shared_ptr<picture::Planes> make_planes(const FrameLayout& /*layout*/,
                                               const PlanesOptions& /*options*/) override {
    return std::make_shared<KeptCodes>();
  }

  std::size_t start(const Job& job, const picture::Arrival& arrival) override {
    const Frame& frame = *arrival.pixels();
    const bool was_kept =
        to_rgb_.convert(frame, arrival.picture(), job.options, job.result ? *job.result : own_result(job));
    return was_kept ? FrameLayout(frame.layout().format(), frame.layout().size()).stored_bytes() : 0;
  }

  Result finish(int slot) override { return {slots_[to_size(slot)].pixels, std::nullopt}; }

  std::size_t to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) override {
    to_yuv_.convert(rgb, frame, options);
    return 0;
  }

 private:
  /// For results that the caller has given no memory for.
  struct Slot {
    Rows<std::uint8_t> memory;
    MutableBytes pixels;
  };

  MutableRgbView own_result(const Job& job) {
    Slot& slot = slots_[to_size(job.slot)];
    const std::size_t bytes = area(job.size) * bytes_per_pixel(job.to);
    slot.memory.reshape(1, bytes);
    slot.pixels = {slot.memory[0], bytes};
    return {job.to, job.size, slot.pixels};
  }

  DeviceInfo device_;
  const Kernels& kernels_;
  Workers workers_;
  ToRgb to_rgb_{kernels_, workers_};
  ToYuv to_yuv_{kernels_, workers_};
  std::array<Slot, slot_count> slots_;
};

}  // namespace

std::vector<DeviceInfo> list_devices() {
  std::vector<DeviceInfo> devices;
  for (const Kernels* kernels : usable_kernels()) {
    devices.push_back({.backend = Backend::simd,
                       .index = static_cast<int>(devices.size()),
                       .name = kernels->name,
                       .driver = std::string("yuvgpu ") + version(),
                       .max_texture_side = max_side});
  }
  if (devices.empty()) fail(ErrorCode::unavailable, "the processor has neither SSE4.2 nor 64-bit NEON");
  return devices;
}

Headless open_headless(const HeadlessOptions& options) {
  detail::CpuEngine::check_options(options, Backend::simd, "simd::open_headless()");
  const std::size_t threads = thread_count(options.threads);
  const std::vector<DeviceInfo> devices = list_devices();
  return detail::make_headless(std::make_unique<SimdEngine>(choose_device(devices, options.device), threads),
                               options.import);
}

}  // namespace yuvgpu::simd
