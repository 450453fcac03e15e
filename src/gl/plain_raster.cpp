#include "gl/plain_raster.hpp"

namespace yuvgpu::gl {
namespace {

using Names = std::initializer_list<GLenum>;

/// As many as GL guarantees.
constexpr GLenum clip_distances = 8;

}  // namespace

PlainRaster::PlainRaster(const Context& context, GLuint vertex_array)
    : context_(context), per_buffer_(context.at_least(30, 32)), per_viewport_(context.desktop_from(41)) {
  glBindVertexArray(vertex_array);
  glGetFloatv(GL_VIEWPORT, viewport_.data());
  glGetBooleanv(GL_COLOR_WRITEMASK, colour_mask_.data());
  set_colour_mask({GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE});
  if (!context.es) {
    glGetIntegerv(GL_POLYGON_MODE, polygon_mode_.data());
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
  }
  if (context.has_clip_control) clip_control_ = {get_integer(GL_CLIP_ORIGIN), get_integer(GL_CLIP_DEPTH_MODE)};
  if (clip_control_[0] != GL_LOWER_LEFT) glClipControl(GL_LOWER_LEFT, static_cast<GLenum>(clip_control_[1]));
  switch_all_off();
}

/// While this lives, nothing outside an area is touched.
class PlainRaster::Scissor : Saved {
 public:
  Scissor(const PlainRaster& raster, const Rect& area) : raster_(raster), test_{GL_SCISSOR_TEST, raster.per_viewport_} {
    glGetIntegerv(GL_SCISSOR_BOX, hosts_box_.data());
    raster_.set_scissor({area.x, area.y, area.width, area.height});
    test_.enable();
  }

  ~Scissor() {
    test_.disable();
    raster_.set_scissor(hosts_box_);
  }

 private:
  const PlainRaster& raster_;
  Switch test_;
  std::array<GLint, 4> hosts_box_{};
};

/// While this lives, premultiplied fragments go over what the first draw buffer holds.
class PlainRaster::Blending : Saved {
 public:
  Blending(const PlainRaster& raster, bool in_light)
      : has_own_functions_(raster.context_.at_least(40, 32)),
        switches_srgb_(in_light && raster.context_.has_srgb_switch),
        blending_{GL_BLEND, raster.per_buffer_} {
    set({GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA}, GL_FUNC_ADD, GL_FUNC_ADD);
    blending_.enable();
    if (switches_srgb_) glEnable(GL_FRAMEBUFFER_SRGB);
  }

  ~Blending() {
    if (switches_srgb_) glDisable(GL_FRAMEBUFFER_SRGB);
    blending_.disable();
    set(hosts_factors_, hosts_colour_equation_, hosts_alpha_equation_);
  }

 private:
  static GLenum get_enum(GLenum name) { return static_cast<GLenum>(get_integer(name)); }

  // An advanced equation is for colour and alpha at once, and is refused by the calls that set them apart.
  void set(const std::array<GLenum, 4>& factors, GLenum colour_equation, GLenum alpha_equation) const {
    const bool has_one_equation = colour_equation == alpha_equation;
    if (has_own_functions_) {
      glBlendFuncSeparatei(0, factors[0], factors[1], factors[2], factors[3]);
      if (has_one_equation) return glBlendEquationi(0, colour_equation);
      return glBlendEquationSeparatei(0, colour_equation, alpha_equation);
    }
    glBlendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
    if (has_one_equation) return glBlendEquation(colour_equation);
    glBlendEquationSeparate(colour_equation, alpha_equation);
  }

  bool has_own_functions_;  ///< Whether each draw buffer has its own.
  bool switches_srgb_;
  Switch blending_;
  std::array<GLenum, 4> hosts_factors_{get_enum(GL_BLEND_SRC_RGB), get_enum(GL_BLEND_DST_RGB),
                                       get_enum(GL_BLEND_SRC_ALPHA), get_enum(GL_BLEND_DST_ALPHA)};
  GLenum hosts_colour_equation_ = get_enum(GL_BLEND_EQUATION_RGB);
  GLenum hosts_alpha_equation_ = get_enum(GL_BLEND_EQUATION_ALPHA);
};

void PlainRaster::draw(const plan::Pass& pass) const {
  std::optional<Scissor> scissor;
  if (pass.scissor) scissor.emplace(*this, *pass.scissor);
  std::optional<Blending> blending;
  if (pass.program.constants.blends) blending.emplace(*this, pass.program.constants.undo_srgb);
  const auto real = [](int value) { return static_cast<GLfloat>(value); };
  set_viewport_box({real(pass.area.x), real(pass.area.y), real(pass.area.width), real(pass.area.height)});
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

void PlainRaster::clear(const Rect& area, const std::array<GLfloat, 4>& colour) const {
  const Scissor scissor(*this, area);
  glClearBufferfv(GL_COLOR, 0, colour.data());
}

void PlainRaster::switch_off(GLenum name, bool indexed) {
  if (glIsEnabled(name) == GL_FALSE) return;
  were_on_.push_back({name, indexed}).disable();
}

void PlainRaster::switch_all_off() {
  switch_off(GL_BLEND, per_buffer_);
  switch_off(GL_SCISSOR_TEST, per_viewport_);
  for (const GLenum name : Names{GL_STENCIL_TEST, GL_DEPTH_TEST, GL_CULL_FACE, GL_DITHER, GL_RASTERIZER_DISCARD,
                                 GL_SAMPLE_ALPHA_TO_COVERAGE, GL_SAMPLE_COVERAGE}) {
    switch_off(name);
  }
  if (context_.at_least(32, 31)) switch_off(GL_SAMPLE_MASK);
  if (context_.has_srgb_switch) switch_off(GL_FRAMEBUFFER_SRGB);
  if (context_.es) return;
  for (const GLenum name : Names{GL_COLOR_LOGIC_OP, GL_POLYGON_SMOOTH, GL_SAMPLE_ALPHA_TO_ONE}) switch_off(name);
  for (GLenum i = 0; i < clip_distances; ++i) switch_off(GL_CLIP_DISTANCE0 + i);
  if (!context_.compatibility) return;
  for (const GLenum name : Names{GL_ALPHA_TEST, GL_POLYGON_STIPPLE}) switch_off(name);
}

void PlainRaster::set_viewport_box(const std::array<GLfloat, 4>& box) const {
  if (per_viewport_) return glViewportIndexedfv(0, box.data());
  const auto whole = [&](std::size_t i) { return static_cast<GLint>(box[i]); };
  glViewport(whole(0), whole(1), whole(2), whole(3));
}

void PlainRaster::set_scissor(const std::array<GLint, 4>& box) const {
  if (per_viewport_) return glScissorIndexedv(0, box.data());
  glScissor(box[0], box[1], box[2], box[3]);
}

void PlainRaster::set_colour_mask(const std::array<GLboolean, 4>& mask) const {
  if (per_buffer_) return glColorMaski(0, mask[0], mask[1], mask[2], mask[3]);
  glColorMask(mask[0], mask[1], mask[2], mask[3]);
}

void PlainRaster::Switch::enable() const {
  if (indexed) return glEnablei(name, 0);
  glEnable(name);
}

void PlainRaster::Switch::disable() const {
  if (indexed) return glDisablei(name, 0);
  glDisable(name);
}

PlainRaster::~PlainRaster() {
  for (const Switch& was_on : were_on_) was_on.enable();
  if (clip_control_[0] != GL_LOWER_LEFT)
    glClipControl(static_cast<GLenum>(clip_control_[0]), static_cast<GLenum>(clip_control_[1]));
  const auto [front, back] = polygon_mode_;
  if (context_.compatibility) {
    glPolygonMode(GL_FRONT, static_cast<GLenum>(front));
    glPolygonMode(GL_BACK, static_cast<GLenum>(back));
  } else if (!context_.es) {
    glPolygonMode(GL_FRONT_AND_BACK, static_cast<GLenum>(front));
  }
  set_colour_mask(colour_mask_);
  set_viewport_box(viewport_);
  glBindVertexArray(static_cast<GLuint>(vertex_array_));
}

}  // namespace yuvgpu::gl
