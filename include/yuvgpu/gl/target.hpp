#pragma once

#include <yuvgpu/export.h>

#include <cstdint>
#include <memory>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu::detail {
struct Access;
}

namespace yuvgpu::gl {

/// The host's GL_TEXTURE_2D, in RGB or RGBA: 8 bits, sRGB, BGRA, 16 bits, half floats, GL_RGB10_A2 or
/// GL_R11F_G11F_B10F, from glTexStorage2D or glTexImage2D. Row 0 gets the top of the picture. An sRGB texture gets the
/// same bytes as GL_RGBA8, so gamma is applied once.
struct TargetImage {
  std::uint32_t texture = 0;
  int mip_level = 0;
  /// Of that level. It is needed only on OpenGL ES 3.0, which cannot be asked for it.
  Size size{};
};

/// One of the host's framebuffers, with one draw buffer. Its depth and stencil are left alone. To show video in a
/// window or a widget, Stream::draw() is easier, since it finds the framebuffer and its size by itself.
struct TargetFramebuffer {
  /// 0 is the default framebuffer. Widgets such as QOpenGLWidget and GtkGLArea draw into another one, which is bound
  /// when they ask to be painted.
  std::uint32_t framebuffer = 0;
  Size size{};  ///< In the framebuffer's own pixels, which on a HiDPI screen are not the toolkit's.
  /// Whether row 0 is the bottom of the picture, as in a window. Positions count from the picture's top either way.
  bool bottom_up = true;
};

/// Where in the target a result goes, and how the host uses it next.
struct Placement {
  Point position{};
  /// For glMemoryBarrier, after the compute stage. The default is GL_ALL_BARRIER_BITS.
  std::uint32_t barriers = 0xFFFFFFFF;
};

/// One of the host's textures or framebuffers, checked, and working memory if a conversion needs it. Make it anew if
/// that is redefined or resized. It may outlive its converter.
class YUVGPU_API Target {
 public:
  Target(Target&&) noexcept;
  Target& operator=(Target&&) noexcept;
  ~Target();

  [[nodiscard]] Size size() const;

  /// False if shaders cannot write to it, so that each result goes through a buffer and a copy. Software drivers
  /// may take that way regardless, where it is faster.
  [[nodiscard]] bool is_direct() const;

 private:
  friend struct detail::Access;
  struct State;
  explicit Target(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::gl
