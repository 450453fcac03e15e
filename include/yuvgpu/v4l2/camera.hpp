#pragma once

#include <yuvgpu/export.h>

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/error.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/unique_fd.hpp>
#include <yuvgpu/v4l2/cameras.hpp>

namespace yuvgpu::detail {
struct Access;
struct Sharing;
}  // namespace yuvgpu::detail

namespace yuvgpu::v4l2 {

struct Slot;

/// Owns one of a camera's buffers, and requeues it when destroyed. Keep it until the GPU has finished reading it.
/// It may outlive the camera, and may be destroyed on any thread. One that was moved from may only be destroyed.
class YUVGPU_API CapturedFrame {
 public:
  CapturedFrame(CapturedFrame&&) noexcept;
  CapturedFrame& operator=(CapturedFrame&&) noexcept;
  ~CapturedFrame();

  [[nodiscard]] const FrameLayout& layout() const noexcept { return layout_; }

  /// What the driver says of the frame, by V4L2's rules. frame() and dmabuf() carry it too.
  [[nodiscard]] const Description& description() const;

  /// The same as description().options().
  [[nodiscard]] const Options& options() const;

  /// Empty if the GPU cannot be given the buffer itself; CameraMode::copy_reason says why.
  [[nodiscard]] std::optional<DmabufFrame> dmabuf() const;

  /// The pixels for the CPU, valid while this lives.
  [[nodiscard]] Frame frame() const;

  /// The same for frames that share a buffer and a layout, and for no others in the process: a key for imports.
  [[nodiscard]] std::uint64_t buffer_id() const noexcept { return buffer_id_; }

  /// Changes whenever the camera replaces its buffers. Imports of another generation can be dropped.
  [[nodiscard]] std::uint64_t generation() const;

  [[nodiscard]] std::uint32_t sequence() const noexcept { return sequence_; }

  /// On the driver's clock, which is nearly always CLOCK_MONOTONIC.
  [[nodiscard]] std::chrono::microseconds timestamp() const noexcept { return timestamp_; }

  /// The time since timestamp(). Empty if the driver keeps another clock.
  [[nodiscard]] std::optional<std::chrono::microseconds> age() const;

  /// Keeps the buffer from being requeued until this sync_file signals, so that the frame can be destroyed as soon
  /// as the GPU's work is submitted.
  void hold_until(UniqueFd fence);

 private:
  friend class Camera;
  friend struct detail::Sharing;
  CapturedFrame(std::shared_ptr<Slot> slot, const FrameLayout& layout);
  CapturedFrame(const CapturedFrame&) = default;
  [[nodiscard]] CapturedFrame second_owner() const;

  std::shared_ptr<Slot> state_;
  FrameLayout layout_;
  std::uint64_t buffer_id_ = 0;
  std::uint32_t sequence_ = 0;
  std::chrono::microseconds timestamp_{};
};

/// When to take MJPEG. It is decoded to planes by the CPU, so its frames have no dmabuf().
enum class JpegUse {
  last_resort,  ///< If the camera has no YUV format.
  if_faster,    ///< Also if it is faster at that size, or nearer to the rate that is asked for.
  always,
  never,
};

/// What to ask the driver for. It has the last word: see Camera::mode().
struct CameraOptions {
  std::optional<Format> format{};  ///< Unasked: the current one if it is YUV with colour, or else the first such.
  std::optional<Size> size{};      ///< Unasked: the current one.
  int buffers = 6;
  std::optional<double> fps{};          ///< The nearest rate is taken. Unasked, a rate that was set before is kept.
  JpegUse jpeg = JpegUse::last_resort;  ///< A `format` overrides it.
  int skip = 0;                         ///< Frames to discard first, while the camera finds its exposure.
  /// Asks for strides that are multiples of this. With 256, the GPUs that we know of can import the frames.
  int stride_multiple = 1;
  /// If set, the camera fills the DMA-BUFs that this gives, each of at least that many bytes. They must be mappable.
  std::function<UniqueFd(std::size_t)> allocate{};
};

/// What the driver settled on.
struct CameraMode {
  std::uint32_t fourcc = 0;  ///< As the camera sends it.
  Size size{};
  std::optional<double> fps{};  ///< Empty if the driver does not say.
  std::string copy_reason{};    ///< Why frames have no dmabuf(). Empty if they have.
};

struct CameraCounts {
  std::uint64_t delivered = 0;
  std::uint64_t dropped = 0;  ///< Gaps in the driver's sequence numbers, and JPEGs that a newer one overtook.
  std::uint64_t damaged = 0;  ///< Flagged as errors, too short or not decodable, and so skipped.
  std::uint64_t source_changes = 0;
};

/// Streams from a V4L2 capture device, on the single- or multi-planar API. Use it from one thread at a time.
class YUVGPU_API Camera {
 public:
  /// Starts streaming. Throws `busy`, `permission_denied`, `unavailable` for a path that is not a camera, or
  /// `unsupported` if it lacks the format or has no YUV format.
  explicit Camera(const std::string& path, const CameraOptions& options = {});
  Camera(Camera&&) noexcept;
  Camera& operator=(Camera&&) noexcept;
  ~Camera();

  [[nodiscard]] const CameraInfo& info() const;

  [[nodiscard]] const CameraMode& mode() const;

  /// A source change may alter it, and each JPEG has its own, so go by each frame's layout.
  [[nodiscard]] const FrameLayout& layout() const;

  /// For the host's event loop: when it is readable, call next() with no timeout.
  [[nodiscard]] int fd() const;

  /// The oldest waiting frame; of JPEGs the newest, which it decodes while the GPU works on the one before. Empty if
  /// none comes in time or a signal interrupts the wait. A change of source restarts streaming at the new size. Throws
  /// `device_lost` if the camera was unplugged, `device_failure` if streaming has failed, and `bad_input` for one
  /// buffer that the driver describes impossibly.
  [[nodiscard]] std::optional<CapturedFrame> next(std::chrono::milliseconds timeout = {});

  [[nodiscard]] CameraCounts counts() const;

 private:
  friend struct detail::Access;
  struct State;
  explicit Camera(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::v4l2
