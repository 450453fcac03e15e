#pragma once

#include <fstream>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>
#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/v4l2/camera.hpp>

/// The frames that the toolkit samples show: those of a camera, or of a raw clip that is played in a loop.
class Frames {
 public:
  /// The arguments are `/dev/videoN`, or `FILE FORMAT WIDTH HEIGHT`.
  explicit Frames(const std::vector<std::string>& arguments) {
    if (arguments.size() < 4) {
      camera_.emplace(arguments.empty() ? "/dev/video0" : arguments[0]);
      return;
    }
    layout_.emplace(yuvgpu::parse_format(arguments[1]), yuvgpu::Size{std::stoi(arguments[2]), std::stoi(arguments[3])});
    bytes_.resize(layout_->stored_bytes());
    clip_.open(arguments[0], std::ios::binary);
    if (!read_frame()) throw std::runtime_error(arguments[0] + " holds no whole frame");
  }

  /// Moves on to the next frame, if there is one yet. It never waits.
  void advance() {
    if (!camera_ && !read_frame()) {
      clip_.clear();
      clip_.seekg(0);
      read_frame();
    }
    // The GPU may still be reading the frame that was drawn last, so the camera gets it back one frame later.
    if (auto frame = camera_ ? camera_->next(std::chrono::milliseconds(0)) : std::nullopt)
      before_ = std::exchange(newest_, std::move(frame));
  }

  /// Calls use(AnyFrame), unless the camera has given no frame yet.
  template <class Use>
  void with_newest(Use use) const {
    if (newest_) use(*newest_);
    if (layout_) use(yuvgpu::Frame(*layout_, bytes_));
  }

 private:
  bool read_frame() {
    return clip_.read(reinterpret_cast<char*>(bytes_.data()), static_cast<std::streamsize>(bytes_.size())).good();
  }

  std::optional<yuvgpu::v4l2::Camera> camera_;
  std::optional<yuvgpu::v4l2::CapturedFrame> newest_;
  std::optional<yuvgpu::v4l2::CapturedFrame> before_;

  std::optional<yuvgpu::FrameLayout> layout_;
  std::ifstream clip_;
  std::vector<std::uint8_t> bytes_;
};
