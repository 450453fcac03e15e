#pragma once

#include <yuvgpu/export.h>

#include <memory>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>
#include <yuvgpu/yuv.hpp>

namespace yuvgpu {

namespace detail {
struct Access;
}

/// The right result for one frame: docs/colour.md in double precision, written for clarity and not for speed.
/// It copies what it needs of the frame. Any number of threads may read it.
class YUVGPU_API Reference {
 public:
  /// Converts the frame as its description says.
  explicit Reference(const Frame& frame) : Reference(frame, frame.description().options()) {}

  /// `target` is the format that image() gives. A float target is not clamped as the others are.
  explicit Reference(const Frame& frame, const Options& options, RgbFormat target = RgbFormat::rgba8);

  /// For Deinterlace::adaptive. `earlier` are the frames before this one, the newest first. One is enough, or two if
  /// each holds a single field. With fewer, the result is that of Deinterlace::bob.
  Reference(const Frame& frame, std::span<const Frame> earlier, const Options& options,
            RgbFormat target = RgbFormat::rgba8);
  Reference(Reference&&) noexcept;
  Reference& operator=(Reference&&) noexcept;
  ~Reference();

  [[nodiscard]] Size size() const noexcept;

  /// One pixel of the result, unrounded.
  [[nodiscard]] Rgba at(int x, int y) const;

  /// The result, rounded to the target format.
  [[nodiscard]] RgbImage image() const;

 private:
  friend struct detail::Access;
  struct State;
  std::unique_ptr<State> state_;
};

/// The right result in the other direction, rounded, for any format.
YUVGPU_API void reference_to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options = {});

}  // namespace yuvgpu
