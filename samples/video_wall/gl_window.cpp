#include <iostream>

#include "video_wall/gl_wall.hpp"
#include "video_wall/grid.hpp"
#include "video_wall/show.hpp"
#include "window/window.hpp"

namespace wall {
namespace {

windowing::Window open_window_with(int context_api) {
  return {"yuvgpu video wall on OpenGL",
          initial_size,
          {{GLFW_CONTEXT_CREATION_API, context_api},
           {GLFW_CONTEXT_VERSION_MAJOR, 3},
           {GLFW_CONTEXT_VERSION_MINOR, 2},
           {GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE}}};
}

/// Only a context from EGL can import DMA-BUFs. In one from GLX, frames are copied.
windowing::Window open_window() {
  try {
    return open_window_with(GLFW_EGL_CONTEXT_API);
  } catch (const yuvgpu::Error& error) {
    std::cerr << error.what() << "; trying without EGL\n";
    return open_window_with(GLFW_NATIVE_CONTEXT_API);
  }
}

}  // namespace

void show_on_gl(const std::vector<std::string>& paths) {
  const windowing::Window window = open_window();
  glfwMakeContextCurrent(window.get());
  glfwSwapInterval(1);
  GlWall wall(paths, glfwPostEmptyEvent);
  while (window.open()) {
    wall.repaint(window.size());
    glfwSwapBuffers(window.get());
    glfwWaitEvents();  // A new frame is an event too.
  }
}

}  // namespace wall
