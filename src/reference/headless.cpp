#include <yuvgpu/names.hpp>
#include <yuvgpu/reference.hpp>
#include <yuvgpu/version.hpp>

#include "base/numbers.hpp"
#include "dmabuf/import_chain.hpp"
#include "headless/device_choice.hpp"
#include "headless/engine.hpp"
#include "plan/history.hpp"
#include "reference/deinterlace.hpp"
#include "reference/result.hpp"

namespace yuvgpu {
namespace {

class ReferenceEngine final : public detail::Engine {
 public:
  [[nodiscard]] const DeviceInfo& device() const noexcept override { return device_; }

  Import import_planes(const DmabufFrame& frame, const ImportOptions& options) override {
    Import result;
    result.status = import_by_best_mode(frame, options, [&](ImportMode mode) {
      if (mode != ImportMode::copy) fail(ErrorCode::unsupported, "the CPU backend has no GPU to import into");
      result.planes = std::make_shared<MappedDmabuf>(frame);
    });
    return result;
  }

  std::size_t start(const Job& job, const Frame& frame) override {
    const Options options = resolve(job.options, frame.layout().size());
    const auto samples = std::make_shared<reference::Samples>(frame, options.field);
    const auto earlier = history_.add(samples, frame.layout(), frame.description(), options);
    const reference::Samples progressive = reference::deinterlace(*samples, earlier.planes(), options);
    images_[to_size(job.slot)] = reference::Result(progressive, options, job.to).image(job.to);
    return FrameLayout(frame.layout().format(), frame.layout().size()).stored_bytes();
  }

  std::size_t start(const Job& job, Import& import, int fence) override {
    fence_signalled(fence, -1);
    return static_cast<MappedDmabuf*>(import.planes.get())->read([&](const Frame& frame) { return start(job, frame); });
  }

  void forget_history() noexcept override { history_.clear(); }

  Result finish(int slot) override { return {images_[to_size(slot)]->bytes(), std::nullopt}; }

  std::shared_ptr<void> import_target(const DmabufFrame& /*frame*/, ImportMode /*mode*/) override {
    fail(ErrorCode::unsupported, "the CPU backend has no GPU to import into");
  }

  std::size_t to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) override {
    reference_to_yuv(rgb, frame, options);
    return FrameLayout(frame.layout().format(), frame.layout().size()).stored_bytes();
  }

  void to_yuv(const RgbView& /*rgb*/, Import& /*target*/, const Options& /*options*/) override {
    throw std::logic_error("the CPU backend imports nothing");
  }

 private:
  DeviceInfo device_{.backend = Backend::cpu,
                     .name = "CPU reference",
                     .driver = std::string("yuvgpu ") + version(),
                     .max_texture_side = max_side};
  std::array<std::optional<RgbImage>, slot_count> images_;
  plan::History<reference::Samples> history_;
};

}  // namespace

Headless open_reference(const HeadlessOptions& options) {
  if (options.backend != Backend::automatic && options.backend != Backend::cpu) {
    refuse("open_reference() cannot open the {} backend", name(options.backend));
  }
  if (options.stage != Stage::automatic) fail(ErrorCode::unsupported, "the CPU runs no {} shader", name(options.stage));
  auto engine = std::make_unique<ReferenceEngine>();
  choose_device({&engine->device(), 1}, options.device);
  return detail::make_headless(std::move(engine), options.import);
}

}  // namespace yuvgpu
