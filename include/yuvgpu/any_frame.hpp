#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/frame.hpp>

namespace yuvgpu {

namespace detail {

template <class Video>
concept HasBothFrames = requires(const Video& video) {
  video.frame();
  video.dmabuf();
};

/// Use it as a std::function<Frame()>. It can also hold a Frame, which such a function would have to allocate for.
class FrameFunction {
 public:
  FrameFunction() = default;
  explicit FrameFunction(const Frame& frame) : frame_(frame) {}

  template <class Function>
  requires(!std::same_as<Function, FrameFunction> && std::convertible_to<Function, std::function<Frame()>>)
      FrameFunction(Function function)
      : function_(std::move(function)) {}

  Frame operator()() const { return frame_ ? *frame_ : function_(); }
  explicit operator bool() const noexcept { return frame_ || function_; }
  bool operator==(std::nullptr_t) const noexcept { return !*this; }

 private:
  std::optional<Frame> frame_;
  std::function<Frame()> function_;
};

}  // namespace detail

/// A Frame, a DmabufFrame, or anything that offers both, as a CapturedFrame and a VideoFrame do.
///
/// It copies a Frame or a DmabufFrame, so it is valid for as long as their pixels are. It refers to a CapturedFrame or
/// a VideoFrame, which must outlive it, unless that is a temporary or is moved in: then it and its copies keep it
/// alive.
struct AnyFrame {
  AnyFrame(const Frame& in_memory) : frame(in_memory) {}
  AnyFrame(const DmabufFrame& shared) : dmabuf(shared) {}

  template <detail::HasBothFrames Video>
  AnyFrame(const Video& video) : dmabuf(video.dmabuf()), frame([&video] { return video.frame(); }) {}

  template <detail::HasBothFrames Video>
  requires(!std::is_reference_v<Video> && std::move_constructible<Video>)
      AnyFrame(Video&& temporary) {  // NOLINT(bugprone-forwarding-reference-overload): it takes only rvalues.
    const auto video = std::make_shared<const Video>(std::forward<Video>(temporary));
    dmabuf = video->dmabuf();
    frame = [video] { return video->frame(); };
  }

  [[nodiscard]] Description description() const { return dmabuf ? dmabuf->description() : frame().description(); }
  [[nodiscard]] FrameLayout layout() const { return dmabuf ? dmabuf->layout() : frame().layout(); }

  std::optional<DmabufFrame> dmabuf{};  ///< This is used wherever it can be imported.
  detail::FrameFunction frame{};        ///< Otherwise this is called for the pixels. It is empty if there are none.
};

}  // namespace yuvgpu
