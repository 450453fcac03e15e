#include <utility>

#include "tools/common/flags.hpp"
#include "tools/viewer/source.hpp"

namespace yuvgpu::view {
namespace {

class CameraSource final : public Source {
 public:
  explicit CameraSource(const io::InputOptions& input) : camera_(input.paths.front(), {input.format, input.size}) {}

  // The queue is drained even while paused, so that a step shows the present.
  std::optional<Picture> newest(std::chrono::milliseconds timeout) override {
    auto frame = camera_.next(timeout);
    // Bounded, as a fast camera could refill buffers as soon as they go back.
    for (int i = 0; frame && i < v4l2::CameraOptions{}.buffers; ++i) {
      auto newer = camera_.next();
      if (!newer) break;
      frame = std::move(newer);
      if (!paused_) ++overtaken_;
    }
    if (!frame || (paused_ && !std::exchange(stepping_, false))) return std::nullopt;
    return Picture{frame->layout(), cli::stated_by_driver(frame->options()), frame->sequence(), {}, std::move(frame)};
  }

  void set_paused(bool paused) override { paused_ = paused; }
  void step() override { stepping_ = true; }
  [[nodiscard]] std::uint64_t dropped() const override {
    return camera_.counts().dropped + camera_.counts().damaged + overtaken_;
  }

 private:
  v4l2::Camera camera_;
  bool paused_ = true;
  bool stepping_ = false;
  std::uint64_t overtaken_ = 0;
};

}  // namespace

std::unique_ptr<Source> open_camera(const io::InputOptions& input) { return std::make_unique<CameraSource>(input); }

}  // namespace yuvgpu::view
