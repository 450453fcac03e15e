#pragma once

#include <yuvgpu/export.h>

#include <array>
#include <vector>
#include <yuvgpu/frame.hpp>

// Memory for the conversion of RGB to YUV, which docs/to-yuv.md defines.
//
// That conversion takes the matrix, range, siting, filter and flip from Options, and refuses the others. It writes each
// row of each plane, with zeros in the bits that hold no sample, and leaves the padding between rows and planes alone.
// GPU backends write the untiled formats whose samples are whole bytes or 16-bit words.
namespace yuvgpu {

using MutableBytes = std::span<std::uint8_t>;

/// As Frame, for bytes that are to be written.
class YUVGPU_API MutableFrame {
 public:
  MutableFrame(const FrameLayout& layout, MutableBytes buffer);
  MutableFrame(const FrameLayout& layout, std::span<const MutableBytes> buffers);

  [[nodiscard]] const FrameLayout& layout() const noexcept { return frame_.layout(); }
  [[nodiscard]] MutableBytes buffer(int index) const;
  [[nodiscard]] const Frame& frame() const noexcept { return frame_; }

 private:
  Frame frame_;
};

/// Owns a frame's bytes, with all of their padding, as in a file. They start as zeros.
class YUVGPU_API YuvImage {
 public:
  explicit YuvImage(const FrameLayout& layout);

  // Valid while this lives.
  [[nodiscard]] Frame frame() const;
  [[nodiscard]] MutableFrame mutable_frame();

 private:
  FrameLayout layout_;
  std::array<std::vector<std::uint8_t>, max_planes> buffers_;
};

}  // namespace yuvgpu
