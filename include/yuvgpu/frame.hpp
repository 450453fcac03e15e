#pragma once

#include <yuvgpu/export.h>

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>
#include <yuvgpu/description.hpp>
#include <yuvgpu/layout.hpp>

namespace yuvgpu {

using Bytes = std::span<const std::uint8_t>;

/// One plane as a decoder hands it out.
struct PlaneBytes {
  Bytes bytes;
  std::size_t stride = 0;  ///< 0 for the default.
};

/// A YUV frame in memory. It views the bytes and does not own them. The constructors throw
/// ErrorCode::invalid_argument if a buffer is shorter than the layout needs; a longer one is fine.
class YUVGPU_API Frame {
 public:
  Frame(const FrameLayout& layout, Bytes buffer);
  Frame(const FrameLayout& layout, std::span<const Bytes> buffers);

  /// One buffer with no padding.
  static Frame tight(Format format, Size size, Bytes bytes);

  /// A pointer and a stride for each plane, in stored order.
  static Frame from_planes(Format format, Size size, std::span<const PlaneBytes> planes);
  static Frame from_planes(Format format, Size size, std::initializer_list<PlaneBytes> planes);

  [[nodiscard]] const FrameLayout& layout() const noexcept { return layout_; }
  [[nodiscard]] Bytes buffer(int index) const;

  /// Unless the frame's source or described() says otherwise, all of it is assumed.
  [[nodiscard]] const Description& description() const noexcept { return description_; }

  /// The same frame with another description.
  [[nodiscard]] Frame described(const Description& description) const {
    Frame frame = *this;
    frame.description_ = description;
    return frame;
  }

 private:
  Description description_;
  FrameLayout layout_;
  std::array<Bytes, max_planes> buffers_{};
};

/// Replaces `out` with the frame's samples in the layout FrameLayout(format, size), without padding.
YUVGPU_API void copy_tight(const Frame& frame, std::vector<std::uint8_t>& out);

}  // namespace yuvgpu
