#include "tools/viewer/gl_overlay.hpp"

#include <imgui.h>

#include <cstddef>
#include <string>

#include "tools/viewer/gl_version.hpp"
#include "window/gl_program.hpp"

namespace yuvgpu::view {
namespace {

constexpr const char* vertex_shader = R"(
uniform vec2 window;
in vec2 place;
in vec2 font_place;
in vec4 colour;
out vec2 in_font;
out vec4 tint;
void main() {
  in_font = font_place;
  tint = colour;
  gl_Position = vec4(vec2(2.0, -2.0) * (place / window - 0.5), 0.0, 1.0);
})";

constexpr const char* fragment_shader = R"(
uniform sampler2D font;
in vec2 in_font;
in vec4 tint;
out vec4 result;
void main() { result = tint * texture(font, in_font); })";

/// GL takes offsets into buffers as pointers.
const void* offset(std::size_t bytes) {
  return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace

GlOverlay::GlOverlay()
    : program_(windowing::make_program((version_line() + vertex_shader).c_str(),
                                       (version_line() + fragment_shader).c_str())) {
  unsigned char* texels = nullptr;
  int width = 0;
  int height = 0;
  ImGui::GetIO().Fonts->GetTexDataAsRGBA32(&texels, &width, &height);
  glGenTextures(1, &font_);
  glBindTexture(GL_TEXTURE_2D, font_);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);

  glGenVertexArrays(1, &vertex_array_);
  glGenBuffers(1, &vertices_);
  glGenBuffers(1, &indices_);
  glBindVertexArray(vertex_array_);
  glBindBuffer(GL_ARRAY_BUFFER, vertices_);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices_);
}

GlOverlay::~GlOverlay() {
  glDeleteBuffers(1, &indices_);
  glDeleteBuffers(1, &vertices_);
  glDeleteVertexArrays(1, &vertex_array_);
  glDeleteTextures(1, &font_);
  glDeleteProgram(program_);
}

void GlOverlay::use_vertices_from(std::size_t first) const {
  const auto attribute = [&](const char* name, GLint components, GLenum type, std::size_t member) {
    const auto location = static_cast<GLuint>(glGetAttribLocation(program_, name));
    glEnableVertexAttribArray(location);
    glVertexAttribPointer(location, components, type, type != GL_FLOAT, sizeof(ImDrawVert),
                          offset(first * sizeof(ImDrawVert) + member));
  };
  attribute("place", 2, GL_FLOAT, offsetof(ImDrawVert, pos));
  attribute("font_place", 2, GL_FLOAT, offsetof(ImDrawVert, uv));
  attribute("colour", 4, GL_UNSIGNED_BYTE, offsetof(ImDrawVert, col));
}

void GlOverlay::draw(const ImDrawData& gui) const {
  const auto whole = [](float value) { return static_cast<GLint>(value); };
  glViewport(0, 0, whole(gui.DisplaySize.x), whole(gui.DisplaySize.y));
  glUseProgram(program_);
  glUniform2f(glGetUniformLocation(program_, "window"), gui.DisplaySize.x, gui.DisplaySize.y);
  glBindTexture(GL_TEXTURE_2D, font_);
  glBindVertexArray(vertex_array_);
  glBindBuffer(GL_ARRAY_BUFFER, vertices_);
  glEnable(GL_BLEND);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  glEnable(GL_SCISSOR_TEST);
  for (int i = 0; i < gui.CmdListsCount; ++i) {
    const ImDrawList& list = *gui.CmdLists[i];
    glBufferData(GL_ARRAY_BUFFER, list.VtxBuffer.size_in_bytes(), list.VtxBuffer.Data, GL_STREAM_DRAW);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, list.IdxBuffer.size_in_bytes(), list.IdxBuffer.Data, GL_STREAM_DRAW);
    for (const ImDrawCmd& command : list.CmdBuffer) {
      // These are the left, top, right and bottom edges; GL counts from the bottom.
      const ImVec4 clip = command.ClipRect;
      if (clip.z <= clip.x || clip.w <= clip.y) continue;
      glScissor(whole(clip.x), whole(gui.DisplaySize.y - clip.w), whole(clip.z - clip.x), whole(clip.w - clip.y));
      use_vertices_from(command.VtxOffset);
      glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(command.ElemCount),
                     sizeof(ImDrawIdx) == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT,
                     offset(command.IdxOffset * sizeof(ImDrawIdx)));
    }
  }
  glDisable(GL_SCISSOR_TEST);
  glDisable(GL_BLEND);
}

}  // namespace yuvgpu::view
