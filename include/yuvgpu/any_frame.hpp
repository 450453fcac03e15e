#pragma once

#include <functional>
#include <optional>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/frame.hpp>

namespace yuvgpu {

/// A parameter that takes a Frame, a DmabufFrame, or anything that offers both, as a CapturedFrame and a VideoFrame do.
/// It only refers to what it was made from.
struct AnyFrame {
  AnyFrame(const Frame& in_memory) : frame([&in_memory] { return in_memory; }) {}
  AnyFrame(const DmabufFrame& shared) : dmabuf(shared) {}

  template <class Video>
  requires requires(const Video& video) {
    video.frame();
    video.dmabuf();
  }
  AnyFrame(const Video& video) : dmabuf(video.dmabuf()), frame([&video] { return video.frame(); }) {}

  [[nodiscard]] Description description() const { return dmabuf ? dmabuf->description() : frame().description(); }
  [[nodiscard]] FrameLayout layout() const { return dmabuf ? dmabuf->layout() : frame().layout(); }

  std::optional<DmabufFrame> dmabuf{};  ///< This is used wherever it can be imported.
  std::function<Frame()> frame{};       ///< Otherwise this is called for the pixels.
};

}  // namespace yuvgpu
