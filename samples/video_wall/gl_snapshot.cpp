#include <epoxy/egl.h>

#include <algorithm>
#include <array>
#include <fstream>

#include "video_wall/gl_wall.hpp"
#include "video_wall/grid.hpp"
#include "video_wall/show.hpp"

namespace wall {
namespace {

/// A context that needs no screen, with a framebuffer bound. Both go when the display is terminated.
class OffScreen {
 public:
  explicit OffScreen(yuvgpu::Size size) {
    require(epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless"),
            "find EGL's surfaceless platform");
    display_.reset(eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr));
    require(eglInitialize(display_.get(), nullptr, nullptr) == EGL_TRUE, "start EGL");
    require(eglBindAPI(EGL_OPENGL_API) == EGL_TRUE, "use OpenGL through EGL");
    constexpr std::array version{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2, EGL_NONE};
    EGLContext context = eglCreateContext(display_.get(), EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version.data());
    require(context != EGL_NO_CONTEXT, "make an OpenGL 3.2 context");
    require(eglMakeCurrent(display_.get(), EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_TRUE, "use the context");

    GLuint colour = 0;
    glGenRenderbuffers(1, &colour);
    glBindRenderbuffer(GL_RENDERBUFFER, colour);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, size.width, size.height);
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, colour);
  }

 private:
  struct Terminate {
    void operator()(EGLDisplay handle) const {
      eglMakeCurrent(handle, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
      eglTerminate(handle);
    }
  };

  static void require(bool done, const std::string& action) {
    if (!done) throw std::runtime_error("cannot " + action);
  }

  std::unique_ptr<void, Terminate> display_;
};

void write_ppm(const std::string& path, yuvgpu::Size size) {
  std::ofstream file(path, std::ios::binary);
  file << "P6\n" << size.width << ' ' << size.height << "\n255\n";
  std::string row(3 * static_cast<std::size_t>(size.width), '\0');
  for (int y = size.height - 1; y >= 0; --y) {
    glReadPixels(0, y, size.width, 1, GL_RGB, GL_UNSIGNED_BYTE, row.data());
    file << row;
  }
  if (!file.flush()) throw std::runtime_error("cannot write " + path);
}

/// A camera's first frames are often badly exposed.
bool has_settled(const Cell& cell) { return cell.has_failed() || cell.frames_shown() >= 10; }

}  // namespace

void write_snapshot(const std::vector<std::string>& paths, const std::string& output) {
  const OffScreen context(initial_size);
  GlWall wall(paths, [] {});
  while (!std::all_of(wall.cells().begin(), wall.cells().end(), has_settled)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    wall.repaint(initial_size);
  }
  write_ppm(output, initial_size);
}

}  // namespace wall
