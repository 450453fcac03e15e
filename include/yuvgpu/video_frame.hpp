#pragma once

#include <yuvgpu/export.h>
#include <yuvgpu/yuvgpu_video.h>

#include <memory>
#include <optional>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/error.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/h273.hpp>

namespace yuvgpu {

namespace detail {
struct Access;
struct Sharing;

struct DescribedFormat {
  Format format;
  Description description;
};

/// What an adapter's description says, without taking over or mapping its source. It throws as VideoFrame does.
YUVGPU_API DescribedFormat describe(const yuvgpu_video_description& given);

}  // namespace detail

/// A frame of another library, which it keeps alive. Get one from ffmpeg.hpp, gstreamer.hpp or libcamera.hpp, and keep
/// it until the GPU has finished with it. Use it from one thread at a time.
class YUVGPU_API VideoFrame {
 public:
  /// Takes over the description's source, even if it throws: ErrorCode::unsupported, with the name of a format that is
  /// not YUV.
  explicit VideoFrame(const yuvgpu_video_description& description);
  VideoFrame(VideoFrame&&) noexcept;
  VideoFrame& operator=(VideoFrame&&) noexcept;
  ~VideoFrame();

  /// That of dmabuf() where there is one, and else that of frame().
  [[nodiscard]] const FrameLayout& layout() const;

  /// frame() and dmabuf() carry it too.
  [[nodiscard]] const Description& description() const;

  /// The same as description().options().
  [[nodiscard]] Options options() const;

  [[nodiscard]] std::optional<DmabufFrame> dmabuf() const;

  /// The pixels for the CPU, valid while this lives. A hardware frame is mapped or downloaded on first use.
  [[nodiscard]] Frame frame() const;

  // These are as the other library gave them.
  [[nodiscard]] Size pixel_aspect() const;  ///< The width and height of one pixel.
  [[nodiscard]] int primaries() const;      ///< H.273's ColourPrimaries.
  [[nodiscard]] int transfer() const;       ///< H.273's TransferCharacteristics.

 private:
  friend struct detail::Access;
  friend struct detail::Sharing;
  VideoFrame(const VideoFrame&) = default;
  [[nodiscard]] VideoFrame second_owner() const { return *this; }

  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace yuvgpu
