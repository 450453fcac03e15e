#pragma once

#include <epoxy/gl.h>

#include <cstddef>

struct ImDrawData;

namespace yuvgpu::view {

/// Draws Dear ImGui's triangles on OpenGL 3.0 and OpenGL ES 3.0. Dear ImGui has a backend for this, but Debian builds
/// it for desktop OpenGL only, and it makes calls that OpenGL ES lacks.
class GlOverlay {
 public:
  GlOverlay();
  GlOverlay(const GlOverlay&) = delete;
  GlOverlay& operator=(const GlOverlay&) = delete;
  ~GlOverlay();

  /// Into the window.
  void draw(const ImDrawData& gui) const;

 private:
  void use_vertices_from(std::size_t first) const;
  GLuint program_ = 0;
  GLuint font_ = 0;
  GLuint vertex_array_ = 0;
  GLuint vertices_ = 0;
  GLuint indices_ = 0;
};

}  // namespace yuvgpu::view
