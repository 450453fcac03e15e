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

void PlainRaster::clear(const Rect& area, const std::array<GLfloat, 4>& colour) const {
  const Switch scissor_test{GL_SCISSOR_TEST, per_viewport_};
  std::array<GLint, 4> hosts_box{};
  glGetIntegerv(GL_SCISSOR_BOX, hosts_box.data());
  set_scissor({area.x, area.y, area.width, area.height});
  scissor_test.enable();
  glClearBufferfv(GL_COLOR, 0, colour.data());
  scissor_test.disable();
  set_scissor(hosts_box);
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

void PlainRaster::set_viewport(const Rect& area) const {
  const auto real = [](int value) { return static_cast<GLfloat>(value); };
  set_viewport_box({real(area.x), real(area.y), real(area.width), real(area.height)});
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
