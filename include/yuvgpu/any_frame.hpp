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

  std::optional<DmabufFrame> dmabuf{};  ///< This is used where it can be...
  std::function<Frame()> frame{};       ///< ...and else this.
};

}  // namespace yuvgpu
