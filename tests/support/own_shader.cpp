#include "support/own_shader.hpp"

#include <yuvgpu/sampling.hpp>

#include "base/numbers.hpp"
#include "window/gl_program.hpp"

namespace yuvgpu::test {
namespace {

constexpr const char* own_vertex_shader = R"(
out vec2 uv;
void main() {
  uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);
})";

constexpr const char* own_fragment_shader = R"(
precision highp float;
uniform highp sampler2D y, u, v;
uniform mat4x3 matrix;
in vec2 uv;
out vec4 colour;
void main() { colour = vec4(matrix * vec4(texture(y, uv).r, CHROMA, 1.0), 1.0); })";

void set_matrix(GLuint program) {
  constexpr float luma = 255.0F / 219;
  constexpr float chroma = 255.0F / 224;
  std::array<float, 12> columns{
      luma, luma, luma, 0, -0.18732427F * chroma, 1.8556F * chroma, 1.5748F * chroma, -0.46812427F * chroma, 0};
  for (std::size_t row = 0; row < 3; ++row)
    columns[9 + row] = -(16 * luma + 128 * (columns[3 + row] + columns[6 + row])) / 255;
  glUniformMatrix4x3fv(glGetUniformLocation(program, "matrix"), 1, GL_FALSE, columns.data());
}

}  // namespace

OwnShader::OwnShader(GlRig& rig, const Frame& frame, Size result) : rig_(rig), size_(result) {
  const auto current = rig.use();
  const FrameLayout& layout = frame.layout();
  const std::string version = rig.device().backend == Backend::gl ? "#version 330\n" : "#version 300 es\n";
  const std::string chroma = layout.plane_count() == 3 ? "#define CHROMA texture(u, uv).r, texture(v, uv).r"
                                                       : "#define CHROMA texture(u, uv).rg";
  program_ =
      windowing::make_program((version + own_vertex_shader).c_str(), (version + chroma + own_fragment_shader).c_str());
  glUseProgram(program_);
  set_matrix(program_);

  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  for (int plane = 0; plane < layout.plane_count(); ++plane) {
    const PlaneTexture shape = plane_texture(layout.format(), layout.size(), plane);
    planes_.push_back(GlRig::make_texture(shape.channels == 1 ? GL_R8 : GL_RG8, shape.size));
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    const PlaneLayout place = layout.plane(plane);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, shape.size.width, shape.size.height, shape.channels == 1 ? GL_RED : GL_RG,
                    GL_UNSIGNED_BYTE, &frame.buffer(place.buffer)[place.offset]);
    glUniform1i(glGetUniformLocation(program_, std::array{"y", "u", "v"}.at(to_size(plane))), plane);
  }
  texture_ = GlRig::make_texture(GL_RGBA8, result);
  framebuffer_ = GlRig::make_framebuffer(texture_);
  GLuint vertex_array = 0;
  glGenVertexArrays(1, &vertex_array);
  glBindVertexArray(vertex_array);
}

void OwnShader::draw() const {
  const auto current = rig_.use();
  glUseProgram(program_);
  for (GLuint unit = 0; unit < planes_.size(); ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, planes_[unit]);
  }
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_);
  glViewport(0, 0, size_.width, size_.height);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glFinish();
}

RgbImage OwnShader::read() const {
  const auto current = rig_.use();
  return rig_.read(texture_, RgbFormat::rgba8, size_);
}

}  // namespace yuvgpu::test
