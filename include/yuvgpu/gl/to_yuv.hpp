#pragma once

#include <yuvgpu/export.h>

#include <memory>
#include <yuvgpu/gl/target.hpp>

// The two ends of a conversion of RGB to YUV, which a Converter makes and issues. It needs compute shaders. See also
// <yuvgpu/yuv.hpp>.
namespace yuvgpu::gl {

/// The host's picture: level 0 of a GL_TEXTURE_2D in RGB or RGBA, of 8 or 16 bits or of floats, with no swizzle. An
/// sRGB texture is read as its bytes are, without decoding. Row 0 is the top, so what GL has rendered wants
/// Flip::vertical.
struct SourceImage {
  std::uint32_t texture = 0;
};

/// One of the host's buffer objects. The layout's offsets count from its start, and it must hold the layout's
/// required_bytes(), rounded up to a multiple of 4.
struct HostBuffer {
  std::uint32_t buffer = 0;
};

/// How the host uses a YUV target next.
struct YuvPlacement {
  std::uint32_t barriers = 0xFFFFFFFF;  ///< For glMemoryBarrier. The default is GL_ALL_BARRIER_BITS.
};

/// The host's picture, checked. Its lifetime is as a Target's.
class YUVGPU_API Source {
 public:
  Source(Source&&) noexcept;
  Source& operator=(Source&&) noexcept;
  ~Source();

 private:
  friend struct detail::Access;
  struct State;
  explicit Source(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

/// Where YUV goes. Its lifetime is as a Target's.
class YUVGPU_API YuvTarget {
 public:
  YuvTarget(YuvTarget&&) noexcept;
  YuvTarget& operator=(YuvTarget&&) noexcept;
  ~YuvTarget();

 private:
  friend struct detail::Access;
  struct State;
  explicit YuvTarget(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::gl
