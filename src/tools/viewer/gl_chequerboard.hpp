#pragma once

#include <epoxy/gl.h>

#include "tools/viewer/zoom.hpp"

namespace yuvgpu::view {

/// Draws a picture that has straight alpha over a chequerboard, which a blit cannot do.
class GlChequerboard {
 public:
  GlChequerboard();
  GlChequerboard(const GlChequerboard&) = delete;
  GlChequerboard& operator=(const GlChequerboard&) = delete;
  ~GlChequerboard();

  /// Into the window. `side` is that of a square.
  void draw(Size window, GLuint picture, const std::vector<Patch>& patches, int side) const;

 private:
  GLuint program_ = 0;
  GLuint vertex_array_ = 0;  ///< It is empty, but a core profile draws nothing without one.
};

}  // namespace yuvgpu::view
