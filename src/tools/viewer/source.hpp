#pragma once

#include <chrono>
#include <memory>

#include "tools/common/frame_reader.hpp"
#include "tools/viewer/picture.hpp"

namespace yuvgpu::view {

/// It starts paused.
class Source {
 public:
  virtual ~Source() = default;

  /// The newest picture that has come since the last call, waiting at most this long for one. While paused, only a
  /// step brings one.
  virtual std::optional<Picture> newest(std::chrono::milliseconds timeout) = 0;
  virtual void set_paused(bool paused) = 0;
  virtual void step() = 0;

  /// Frames that were never shown: lost, damaged, or overtaken by a newer one.
  [[nodiscard]] virtual std::uint64_t dropped() const = 0;
};

std::unique_ptr<Source> open_camera(const io::InputOptions& input);

/// A file plays at `rate`, or its own, or 30 a second. A pipe plays as it comes, unless there is a `rate`.
std::unique_ptr<Source> open_file(const io::InputOptions& input, std::optional<double> rate, bool loop);

}  // namespace yuvgpu::view
