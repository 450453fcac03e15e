#include <yuvgpu/reference.hpp>
#include <yuvgpu/version.hpp>

#include "base/numbers.hpp"
#include "headless/cpu_engine.hpp"
#include "headless/device_choice.hpp"
#include "reference/deinterlace.hpp"
#include "reference/result.hpp"
#include "reference/tensor.hpp"

namespace yuvgpu {
namespace {

/// The reference's planes.
struct HeldSamples final : picture::Planes {
  [[nodiscard]] bool accepts(const FrameLayout& /*layout*/) const override { return true; }

  std::optional<reference::Samples> samples;
};

class ReferenceEngine final : public detail::CpuEngine {
 public:
  [[nodiscard]] const DeviceInfo& device() const noexcept override { return device_; }

  std::shared_ptr<picture::Planes> make_planes(const FrameLayout& /*layout*/,
                                               const PlanesOptions& /*options*/) override {
    return std::make_shared<HeldSamples>();
  }

  std::size_t start(const Job& job, const picture::Arrival& arrival) override {
    const RgbFormat target = job.is_grey ? RgbFormat::grey8 : job.to;
    images_[to_size(job.slot)] = reference::Result(read(arrival, job.options), job.options, target).image(job.to);
    return bytes_of_samples(*arrival.pixels());
  }

  std::size_t make_tensor(const tensors::Job& job, const picture::Arrival& arrival, MutableBytes out) override {
    reference::write_tensor(read(arrival, job.picture), job, out);
    return bytes_of_samples(*arrival.pixels());
  }

  Result finish(int slot) override { return {images_[to_size(slot)]->bytes(), std::nullopt}; }

  using Engine::to_yuv;
  std::size_t to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) override {
    reference_to_yuv(rgb, frame, options);
    return bytes_of_samples(frame.frame());
  }

 private:
  /// Keeps the frame's samples for the frames that follow, and gives them deinterlaced.
  static reference::Samples read(const picture::Arrival& arrival, const Options& asked) {
    const Frame& frame = *arrival.pixels();
    const Options options = resolve(asked, frame.layout().size());
    arrival.planes<HeldSamples>().samples.emplace(frame, options.field);
    FixedList<const reference::Samples*, most_earlier_frames + 1> frames;
    for (const auto& planes : arrival.picture().frames)
      frames.push_back(&static_cast<HeldSamples&>(*planes).samples.value());
    return reference::deinterlace(*frames[0], std::span(frames).subspan(1), options);
  }

  DeviceInfo device_{.backend = Backend::cpu,
                     .name = "CPU reference",
                     .driver = std::string("yuvgpu ") + version(),
                     .max_texture_side = max_side};
  std::array<std::optional<RgbImage>, slot_count> images_;
};

}  // namespace

Headless open_reference(const HeadlessOptions& options) {
  detail::CpuEngine::check_options(options, Backend::cpu, "open_reference()");
  auto engine = std::make_unique<ReferenceEngine>();
  choose_device({&engine->device(), 1}, options.device);
  return detail::make_headless(std::move(engine), options.import);
}

}  // namespace yuvgpu
