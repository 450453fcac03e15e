#pragma once

#include <optional>
#include <vector>
#include <yuvgpu/error.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>
#if YUVGPU_HAS_JPEG
#include <yuvgpu/jpeg/decoder.hpp>
#endif

namespace yuvgpu::v4l2 {

/// A frame that has left the driver's buffer, by a copy or by decoding. Its memory serves one frame after another.
class OwnPicture {
 public:
  void copy(const Frame& frame) {
    copy_tight(frame, bytes_);
    frame_ = Frame::tight(frame.layout().format(), frame.layout().size(), bytes_);
  }

  /// False if the image is damaged.
  bool decode([[maybe_unused]] Bytes image) {
#if YUVGPU_HAS_JPEG
    try {
      frame_ = decoder_.decode(image);

      return true;
    } catch (const Error&) {
      frame_.reset();  // A camera's first frames can be any bytes at all, so no error is final.
    }
#endif
    return false;
  }

  [[nodiscard]] const Frame& frame() const { return frame_.value(); }

 private:
#if YUVGPU_HAS_JPEG
  jpeg::Decoder decoder_;
#endif
  std::vector<std::uint8_t> bytes_;
  std::optional<Frame> frame_;
};

}  // namespace yuvgpu::v4l2
