#pragma once

#include "gl/saved_state.hpp"
#include "plan/program.hpp"

namespace yuvgpu::gl {

/// While this lives, each fragment reaches the first draw buffer as the shader wrote it. Then the host's raster state
/// comes back. Where state is kept for each draw buffer or viewport, only the first is touched.
class PlainRaster : Saved {
 public:
  PlainRaster(const Context& context, GLuint vertex_array);
  ~PlainRaster();

  /// Covers the pass's area, with the program that is in use. It cuts off and blends as the pass says.
  void draw(const plan::Pass& pass) const;

  /// Fills part of the first draw buffer.
  void clear(const Rect& area, const std::array<GLfloat, 4>& colour) const;

 private:
  struct Switch {
    GLenum name;
    bool indexed;

    void enable() const;
    void disable() const;
  };

  class Scissor;
  class Blending;

  void switch_off(GLenum name, bool indexed = false);
  void switch_all_off();
  void set_viewport_box(const std::array<GLfloat, 4>& box) const;
  void set_scissor(const std::array<GLint, 4>& box) const;
  void set_colour_mask(const std::array<GLboolean, 4>& mask) const;

  const Context& context_;
  bool per_buffer_;
  bool per_viewport_;
  SavedDrawFramebuffer framebuffer_;
  GLint vertex_array_ = get_integer(GL_VERTEX_ARRAY_BINDING);
  std::array<GLfloat, 4> viewport_{};
  std::array<GLboolean, 4> colour_mask_{};
  std::array<GLint, 2> polygon_mode_{GL_FILL, GL_FILL};
  FixedList<Switch, 32> were_on_;
  std::array<GLint, 2> clip_control_{GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE};
};

}  // namespace yuvgpu::gl
