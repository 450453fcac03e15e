#include <algorithm>
#include <thread>
#include <utility>

#include "base/fail.hpp"
#include "settings/camera.hpp"
#include "tools/common/flags.hpp"
#include "tools/viewer/source.hpp"

namespace yuvgpu::view {
namespace {

using namespace std::chrono_literals;

class CameraPixels final : public Pixels {
 public:
  explicit CameraPixels(v4l2::CapturedFrame captured) : captured_(std::move(captured)) {}
  [[nodiscard]] Frame frame() const override { return captured_.frame(); }
  [[nodiscard]] std::optional<DmabufFrame> dmabuf() const override { return captured_.dmabuf(); }
  [[nodiscard]] std::optional<std::chrono::microseconds> age() const override { return captured_.age(); }

 private:
  v4l2::CapturedFrame captured_;
};

class CameraSource final : public Source {
 public:
  CameraSource(const std::string& path, v4l2::CameraOptions options,
               const std::function<void(const std::string&)>& advise)
      : options_(std::move(options)), camera_(std::make_unique<v4l2::Camera>(path, options_)), info_(camera_->info()) {
    const v4l2::CameraMode& mode = camera_->mode();
    const std::string advice = settings::advice_on(info_, mode, options_.fps);
    if (!advice.empty()) advise(advice);
    shared_.state.mode = settings::describe(mode);
    // A camera forgets its mode when it is unplugged.
    options_.format = format_from_v4l2(mode.fourcc);
    options_.jpeg = options_.format ? v4l2::JpegUse::never : v4l2::JpegUse::always;
    options_.size = mode.size;
    options_.fps = mode.fps;
    thread_ = std::jthread([this](const std::stop_token& stop) { capture(stop); });
  }

  [[nodiscard]] std::vector<Mode> modes() const override {
    std::vector<Mode> modes;
    for (const v4l2::CameraMode& mode : settings::modes_of(info_)) {
      modes.push_back({settings::describe(mode),
                       {{"--format", settings::format_name(mode.fourcc)},
                        {"--size", fmt::format("{}x{}", mode.size.width, mode.size.height)},
                        {"--fps", mode.fps ? fmt::format("{:.4g}", *mode.fps) : ""}}});
    }
    return modes;
  }

 private:
  void capture(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      try {
        camera_ ? take_frame() : look_for_camera();
      } catch (const Error& error) {
        if (error.code() == ErrorCode::bad_input) {
          change([](Shared& shared) { ++shared.state.dropped; });  // The driver described one buffer impossibly.
        } else if (error.code() == ErrorCode::device_lost) {
          let_go();
        } else {
          return change([](Shared& shared) { shared.error = std::current_exception(); });
        }
      }
    }
  }

  /// The queue is drained even while paused, so that a step shows the present.
  void take_frame() {
    auto frame = camera_->next(100ms);
    const v4l2::CameraCounts counts = camera_->counts();
    change([&](Shared& shared) {
      const std::uint64_t lost = counts.dropped + counts.damaged;
      shared.state.dropped += lost - std::exchange(lost_, lost);
      if (!frame || !shared.wants_picture()) return;
      Picture picture{frame->layout(), nullptr, {frame->description()}, frame->sequence()};
      picture.pixels = std::make_shared<CameraPixels>(std::move(*frame));
      shared.deliver(std::move(picture));
    });
  }

  void let_go() {
    camera_.reset();
    lost_ = 0;
    change([](Shared& shared) {
      shared.waiting.reset();
      shared.state.unplugged = true;
    });
  }

  /// It may come back as another node, or at another port. One of the same name that was there all along is not it.
  void look_for_camera() {
    std::this_thread::sleep_for(300ms);
    std::vector<std::string> strangers;
    for (const v4l2::CameraInfo& found : v4l2::list_cameras()) {
      if (found.name != info_.name || found.metadata || !found.problem.empty()) continue;
      if (found.bus != info_.bus && (!strangers_ || std::ranges::count(*strangers_, found.bus) != 0)) {
        strangers.push_back(found.bus);
        continue;
      }
      try {
        camera_ = std::make_unique<v4l2::Camera>(found.path, options_);
      } catch (const Error&) {
        continue;  // Its permissions may not have been set yet.
      }
      strangers_.reset();
      return change([](Shared& shared) { shared.state.unplugged = false; });
    }
    strangers_ = std::move(strangers);
  }

  v4l2::CameraOptions options_;
  std::unique_ptr<v4l2::Camera> camera_;  ///< Null while it is unplugged.
  const v4l2::CameraInfo info_;
  std::uint64_t lost_ = 0;                             ///< What this camera had lost when it was last asked.
  std::optional<std::vector<std::string>> strangers_;  ///< The ports of other cameras with its name.
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<Source> open_camera(const std::string& path, const v4l2::CameraOptions& options,
                                    const std::function<void(const std::string&)>& advise) {
  return std::make_unique<CameraSource>(path, options, advise);
}

}  // namespace yuvgpu::view
