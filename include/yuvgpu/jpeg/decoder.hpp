#pragma once

#include <yuvgpu/export.h>

#include <memory>
#include <yuvgpu/error.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>

namespace yuvgpu::detail {
struct Access;
}

namespace yuvgpu::jpeg {

/// Decodes JPEGs to YUV planes, and leaves the chroma and the colour to a converter. It keeps one picture, and reuses
/// its memory for the next. Use it from one thread at a time.
class YUVGPU_API Decoder {
 public:
  Decoder();
  Decoder(Decoder&&) noexcept;
  Decoder& operator=(Decoder&&) noexcept;
  ~Decoder();

  /// The Huffman tables and the end marker may be missing, and anything may follow the image. If it is marked as one
  /// field and the other field follows, the two are woven into one frame. The result is valid until the next call. Its
  /// description has the JPEG's EXIF orientation, JFIF pixel aspect, and what its ICC profile says.
  /// Throws ErrorCode::bad_input for a damaged image, and ErrorCode::unsupported for one that holds CMYK.
  Frame decode(Bytes image);

  /// Of the picture that was decoded last: BT.601 and centred, in full range unless a comment says otherwise.
  [[nodiscard]] const Options& options() const;

 private:
  friend struct detail::Access;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::jpeg
