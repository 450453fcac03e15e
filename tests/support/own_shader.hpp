#pragma once

#include "support/gl_rig.hpp"

namespace yuvgpu::test {

/// The shader that a user would write: a texture for each plane, GL_LINEAR, one matrix and one triangle. It takes tight
/// 8-bit 4:2:0, planar or semi-planar, as BT.709 in the limited range. Its GL objects go with the rig's context.
class OwnShader {
 public:
  OwnShader(GlRig& rig, const Frame& frame, Size result);

  /// Waits for the device.
  void draw() const;
  [[nodiscard]] RgbImage read() const;

 private:
  GlRig& rig_;
  Size size_;
  std::vector<GLuint> planes_;
  GLuint program_ = 0;
  GLuint texture_ = 0;
  GLuint framebuffer_ = 0;
};

}  // namespace yuvgpu::test
