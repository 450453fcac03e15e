// Video on a turning quad, in an OpenGL render loop that knows nothing of YUV.
#include <iostream>
#include <yuvgpu/gl/stream.hpp>

#include "support/scene.hpp"
#include "window/gl_program.hpp"
#include "window/window.hpp"

constexpr const char* vertex_shader = R"(#version 430
layout(location = 0) uniform mat4 transform;
out vec2 uv;
void main() {
  uv = vec2(gl_VertexID & 1, gl_VertexID >> 1);
  gl_Position = transform * vec4(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.0, 1.0);
})";

constexpr const char* fragment_shader = R"(#version 430
uniform sampler2D video;
in vec2 uv;
out vec4 colour;
void main() { colour = texture(video, uv); })";

int main(int argc, char** argv) try {
  sample::Scene scene(argc, argv);
  const windowing::Window window("yuvgpu on OpenGL", {640, 400},
                                 {{GLFW_CONTEXT_VERSION_MAJOR, 4},
                                  {GLFW_CONTEXT_VERSION_MINOR, 3},
                                  {GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE},
                                  {GLFW_SRGB_CAPABLE, GLFW_TRUE}});
  glfwMakeContextCurrent(window.get());
  glfwSwapInterval(1);

  // The host binds its state once. yuvgpu leaves it as it is.
  GLuint vertex_array = 0;
  glGenVertexArrays(1, &vertex_array);
  glBindVertexArray(vertex_array);
  glUseProgram(windowing::make_program(vertex_shader, fragment_shader));
  glEnable(GL_FRAMEBUFFER_SRGB);  // The scene is in linear light, and so is what the texture samples to.
  glClearColor(sample::background[0], sample::background[1], sample::background[2], 1);

  yuvgpu::gl::Stream stream;
  for (; window.open(); glfwPollEvents()) {
    stream.update(scene.next_video_frame().frame());
    glBindTexture(GL_TEXTURE_2D, stream.texture({}, {.mipmaps = true}).texture);

    const glm::mat4 transform = scene.transform(glfwGetTime(), window.size());
    glViewport(0, 0, window.size().width, window.size().height);
    glClear(GL_COLOR_BUFFER_BIT);
    glUniformMatrix4fv(0, 1, GL_FALSE, &transform[0][0]);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    glfwSwapBuffers(window.get());
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
