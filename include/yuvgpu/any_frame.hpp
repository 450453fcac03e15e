#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <memory_resource>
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

/// A const temporary cannot be moved from. A CapturedFrame or a VideoFrame lets this make a second owner of its pixels.
struct Sharing {
  template <class Video>
  static auto second_owner(const Video& video) -> decltype(video.second_owner()) {
    return video.second_owner();
  }
};

template <class Video>
concept CanBeShared = requires(const Video& video) {
  Sharing::second_owner(video);
};

/// An AnyFrame is made for each frame of a stream. What it keeps comes from this pool, so that a warm stream allocates
/// nothing.
YUVGPU_API std::pmr::memory_resource& frame_pool();

/// A function that keeps the video alive, and calls read() on it.
YUVGPU_API std::function<Frame()> pixels_of(std::shared_ptr<const void> video, Frame (*read)(const void*));

}  // namespace detail

/// A Frame, a DmabufFrame, or anything that offers both, as a CapturedFrame and a VideoFrame do.
///
/// It copies a Frame or a DmabufFrame, so it is valid for as long as their pixels are. It refers to a CapturedFrame or
/// a VideoFrame, which must outlive it, unless that is a temporary or is moved in: then it and its copies keep it
/// alive.
struct AnyFrame {
  YUVGPU_API AnyFrame(const Frame& in_memory);
  AnyFrame(const DmabufFrame& shared) : dmabuf(shared) {}

  template <detail::HasBothFrames Video>
  AnyFrame(const Video& video) : dmabuf(video.dmabuf()), frame([&video] { return video.frame(); }) {}

  template <detail::HasBothFrames Video>
  requires(!std::is_reference_v<Video> && std::move_constructible<Video>)
      AnyFrame(Video&& temporary) {  // NOLINT(bugprone-forwarding-reference-overload): it takes only rvalues.
    const std::pmr::polymorphic_allocator<> pool(&detail::frame_pool());
    const std::shared_ptr<const Video> video =
        std::allocate_shared<std::remove_const_t<Video>>(pool, std::forward<Video>(temporary));
    const auto read = [](const void* kept) -> Frame { return static_cast<const Video*>(kept)->frame(); };
    dmabuf = video->dmabuf();
    frame = detail::pixels_of(video, read);
  }

  template <detail::CanBeShared Video>
  AnyFrame(const Video&& temporary) : AnyFrame(detail::Sharing::second_owner(temporary)) {}

  [[nodiscard]] Description description() const { return dmabuf ? dmabuf->description() : frame().description(); }
  [[nodiscard]] FrameLayout layout() const { return dmabuf ? dmabuf->layout() : frame().layout(); }

  std::optional<DmabufFrame> dmabuf{};  ///< This is used wherever it can be imported.
  std::function<Frame()> frame{};       ///< Otherwise this is called for the pixels. It is empty if there are none.
};

}  // namespace yuvgpu
