#pragma once

#include "support/gl_rig.hpp"

namespace yuvgpu::test {

/// A framebuffer that stands in for a window. Its rectangles and pictures count from the top left corner. The rig's
/// context must be current in each call.
class GlWindow {
 public:
  GlWindow(const GlRig& rig, Size size, TargetKind kind = TargetKind::rgba8) : rig_(rig), size_(size), kind_(kind) {
    constexpr std::array<GLenum, 5> formats{GL_RGBA8, GL_RGBA8, GL_SRGB8_ALPHA8, GL_RGBA16, GL_RGBA16F};
    texture_ = GlRig::make_texture(formats[to_size(kind)], size);
    framebuffer_ = GlRig::make_framebuffer(texture_);
  }

  /// Binds it, and fills it with opaque magenta.
  void clear() const {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_);
    glClearColor(1, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
  }

  void set_viewport(const Rect& area) const { glViewport(area.x, turned(area).y, area.width, area.height); }

  /// Between our rectangles and GL's.
  [[nodiscard]] Rect turned(Rect area) const {
    area.y = size_.height - area.y - area.height;
    return area;
  }

  [[nodiscard]] RgbImage read() const {
    const RgbImage stored = rig_.read(texture_, memory_format(kind_), size_);
    RgbImage upright(stored.format(), size_);
    for (int y = 0; y < size_.height; ++y) {
      for (int x = 0; x < size_.width; ++x) upright.set(x, y, stored.view().at(x, size_.height - 1 - y));
    }
    return upright;
  }

 private:
  const GlRig& rig_;
  Size size_;
  TargetKind kind_;
  GLuint texture_ = 0;
  GLuint framebuffer_ = 0;
};

}  // namespace yuvgpu::test
