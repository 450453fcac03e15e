#pragma once

#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <yuvgpu/any_frame.hpp>

namespace wall {

struct NewFrame {
  /// A CapturedFrame or a VideoFrame was moved into it, so its pixels last as long as it does.
  yuvgpu::AnyFrame frame;
  /// False after a seek or a lost frame, when the deinterlacer must not compare it with the one before.
  bool follows_last = true;
};

/// A camera or a video file.
class Source {
 public:
  virtual ~Source() = default;

  /// Waits until the next frame is due. It may give up and return nothing. It throws if the source has failed.
  virtual std::optional<NewFrame> next() = 0;
};

std::unique_ptr<Source> open_camera(const std::string& path);

/// The file plays in a loop, at its own frame rate. A request to stop ends any wait.
std::unique_ptr<Source> open_file(const std::string& path, std::stop_token stop);

}  // namespace wall
