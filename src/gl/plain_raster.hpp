#pragma once

#include "gl/saved_state.hpp"

namespace yuvgpu::gl {

/// While this lives, each fragment reaches the first draw buffer as the shader wrote it. Then the host's raster state
/// comes back. Where state is kept for each draw buffer or viewport, only the first is touched.
class PlainRaster : Saved {
 public:
  PlainRaster(const Context& context, GLuint vertex_array);
  ~PlainRaster();

  void set_viewport(const Rect& area) const;

  /// Fills part of the first draw buffer.
  void clear(const Rect& area, const std::array<GLfloat, 4>& colour) const;

 private:
  struct Switch {
    GLenum name;
    bool indexed;
  };

  void switch_off(GLenum name, bool indexed = false);
  void switch_all_off();

  const Context& context_;
  bool per_buffer_;
  bool per_viewport_;
  SavedDrawFramebuffer framebuffer_;
  GLint vertex_array_ = get_integer(GL_VERTEX_ARRAY_BINDING);
  std::array<GLfloat, 4> viewport_{};
  std::array<GLboolean, 4> colour_mask_{};
  std::array<GLint, 2> polygon_mode_{GL_FILL, GL_FILL};
  std::array<Switch, 32> were_on_{};
  std::size_t on_count_ = 0;
  std::array<GLint, 2> clip_control_{GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE};
};

}  // namespace yuvgpu::gl
