#include <yuvgpu/simd/headless.hpp>
#include <yuvgpu/version.hpp>

#include "format/copy_rgb.hpp"
#include "headless/cpu_engine.hpp"
#include "headless/device_choice.hpp"
#include "simd/to_rgb.hpp"
#include "simd/to_yuv.hpp"

namespace yuvgpu::simd {
namespace {

bool overlap(const Frame& frame, Bytes other) {
  for (int index = 0; index < frame.layout().buffer_count(); ++index) {
    const std::uint8_t* begin = frame.buffer(index).data();
    const std::uint8_t* end = begin + frame.layout().required_bytes(index);
    if (std::less()(begin, other.data() + other.size()) && std::less()(other.data(), end)) return true;
  }
  return false;
}

bool overlap(const Frame& frame, const RgbView& rgb) {
  return overlap(frame, Bytes(rgb.bytes().data(), std::to_address(rgb.row(rgb.size().height - 1).end())));
}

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
    const bool is_direct = job.result && !overlap(frame, job.result->view());
    const MutableRgbView result = is_direct ? *job.result : slots_[to_size(job.slot)].reshaped(job.to, job.size);
    const bool was_kept = to_rgb_.convert(frame, arrival.picture(), job.options, result);
    if (job.result && !is_direct) copy_rows(result.view(), *job.result);
    return was_kept ? bytes_of_samples(frame) : 0;
  }

  std::size_t make_tensor(const tensors::Job& job, const picture::Arrival& arrival, MutableBytes out) override {
    const Frame& frame = *arrival.pixels();
    const bool is_direct = !overlap(frame, out);
    const MutableBytes result = is_direct ? out : slots_[0].resized(out.size());
    const bool was_kept = to_rgb_.convert(frame, arrival.picture(), job, result);
    if (!is_direct) std::ranges::copy(result, out.begin());
    return was_kept ? bytes_of_samples(frame) : 0;
  }

  Result finish(int slot) override { return {slots_[to_size(slot)].pixels, std::nullopt}; }

  using Engine::to_yuv;
  std::size_t to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) override {
    if (overlap(frame.frame(), rgb)) {
      const MutableRgbView copy = slots_[0].reshaped(rgb.format(), rgb.size());
      copy_rows(rgb, copy);
      to_yuv_.convert(copy.view(), frame, options);
    } else {
      to_yuv_.convert(rgb, frame, options);
    }
    return 0;
  }

 private:
  /// For a result that the caller has given no memory for, or whose memory is also the frame's.
  struct Slot {
    MutableBytes resized(std::size_t bytes) {
      memory.reshape(1, bytes);
      pixels = {memory[0], bytes};
      return pixels;
    }

    MutableRgbView reshaped(RgbFormat format, Size size) {
      return {format, size, resized(area(size) * bytes_per_pixel(format))};
    }

    Rows<std::uint8_t> memory;
    MutableBytes pixels;
  };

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
