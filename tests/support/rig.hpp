#pragma once

#include <chrono>
#include <memory>
#include <yuvgpu/headless.hpp>
#include <yuvgpu/planes_options.hpp>

#include "plan/plan.hpp"

// Small hosts for the embedding API, behind one interface, so that tests and the benchmark treat all backends alike.
namespace yuvgpu::test {

enum class TargetKind { rgba8, bgra8, srgb8, rgba16, rgba16f };

constexpr RgbFormat memory_format(TargetKind kind) {
  constexpr std::array formats{RgbFormat::rgba8, RgbFormat::bgra8, RgbFormat::rgba8, RgbFormat::rgba16,
                               RgbFormat::rgba16f};
  return formats[static_cast<std::size_t>(kind)];
}

struct StreamOptions {
  TargetKind kind = TargetKind::rgba8;
  Size target{};  ///< Unset, the frame's size.
  PlanesOptions planes{};
  bool wrapped = false;  ///< Converts through wrap_planes(). Needs host_sampled planes.
};

enum class YuvPlace { buffer, planes };

/// What a YuvStream's buffer holds at first.
inline constexpr std::uint8_t untouched = 0xa5;

/// The other direction: from a stream's target image, into a buffer or plane images of the host's.
class YuvStream {
 public:
  virtual ~YuvStream() = default;
  virtual std::optional<std::chrono::nanoseconds> convert(const Options& options = {}) = 0;
  virtual YuvImage read() = 0;
};

/// Planes, and a target image of the host's.
class Stream {
 public:
  virtual ~Stream() = default;
  // Each waits for the device.
  virtual void upload(const Frame& frame) = 0;
  /// Gives the deinterlacer a frame that comes before the other, in planes of its own.
  virtual void upload_earlier(const Frame& frame) = 0;
  /// Gives the device's own time, if it can tell.
  virtual std::optional<std::chrono::nanoseconds> convert(const Options& options = {}, Point position = {}) = 0;
  virtual RgbImage read() = 0;
  /// After convert(). The layout has one buffer, and for planes no padding.
  virtual std::unique_ptr<YuvStream> back_to_yuv(const FrameLayout& layout, YuvPlace place) = 0;
};

class Rig {
 public:
  virtual ~Rig() = default;
  [[nodiscard]] virtual const DeviceInfo& device() const = 0;
  [[nodiscard]] virtual plan::Device planned() const = 0;
  virtual std::unique_ptr<Stream> stream(const FrameLayout& layout, const StreamOptions& options = {}) = 0;
};

/// With a shape, that is used in place of the device's own.
std::unique_ptr<Rig> make_rig(const HeadlessOptions& options, std::optional<plan::KernelSettings> settings = {});

Headless open_with_settings(const HeadlessOptions& options, std::optional<plan::KernelSettings> settings);

}  // namespace yuvgpu::test
