#include "tools/viewer/gl_chequerboard.hpp"

#include "tools/viewer/gl_version.hpp"
#include "window/gl_program.hpp"

namespace yuvgpu::view {
namespace {

// These are chequerboard.vert and chequerboard.frag, for a window whose rows count from the bottom.

constexpr const char* chequerboard_vertex_shader = R"(
void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0.0, 1.0); })";

constexpr const char* chequerboard_fragment_shader = R"(
uniform highp sampler2D picture;
uniform ivec4 from;
uniform ivec4 to;
uniform int side;
uniform int window_height;
out vec4 result;
void main() {
  vec2 place = vec2(gl_FragCoord.x, float(window_height) - gl_FragCoord.y);
  vec4 colour = texelFetch(picture, from.xy + ivec2((place - vec2(to.xy)) * vec2(from.zw) / vec2(to.zw)), 0);
  ivec2 square = ivec2(place) / side;
  float grey = ((square.x + square.y) & 1) == 0 ? 0.6 : 0.4;
  result = vec4(mix(vec3(grey), colour.rgb, colour.a), 1.0);
})";

}  // namespace

GlChequerboard::GlChequerboard()
    : program_(windowing::make_program((version_line() + chequerboard_vertex_shader).c_str(),
                                       (version_line() + chequerboard_fragment_shader).c_str())) {
  glGenVertexArrays(1, &vertex_array_);
}

GlChequerboard::~GlChequerboard() {
  glDeleteVertexArrays(1, &vertex_array_);
  glDeleteProgram(program_);
}

void GlChequerboard::draw(Size window, GLuint picture, const std::vector<Patch>& patches, int side) const {
  glUseProgram(program_);
  glBindVertexArray(vertex_array_);
  glBindTexture(GL_TEXTURE_2D, picture);
  glUniform1i(glGetUniformLocation(program_, "side"), side);
  glUniform1i(glGetUniformLocation(program_, "window_height"), window.height);
  for (const auto& [from, to] : patches) {
    glUniform4i(glGetUniformLocation(program_, "from"), from.x, from.y, from.width, from.height);
    glUniform4i(glGetUniformLocation(program_, "to"), to.x, to.y, to.width, to.height);
    glViewport(to.x, window.height - to.y - to.height, to.width, to.height);
    glDrawArrays(GL_TRIANGLES, 0, 3);
  }
}

}  // namespace yuvgpu::view
