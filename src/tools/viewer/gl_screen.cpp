#include <epoxy/gl.h>

#include <yuvgpu/gl/headless.hpp>
#include <yuvgpu/gl/stream.hpp>
#include <yuvgpu/names.hpp>

#include "base/fail.hpp"
#include "os/gl_context.hpp"
#include "tools/viewer/gl_chequerboard.hpp"
#include "tools/viewer/gl_overlay.hpp"
#include "tools/viewer/screen.hpp"

namespace yuvgpu::view {
namespace {

/// Drivers give their newest version that fits what is asked for. Some give it only as a core profile, and those with
/// less than 3.2 have none. Only EGL can import DMA-BUFs, but GLX is better than no window.
std::unique_ptr<windowing::Window> open_window(Size size, bool es) {
  if (es && !os::has_egl()) fail(ErrorCode::unavailable, "OpenGL ES is unsupported on this system; use gl");
  std::string reason;
  for (const int context_api : {GLFW_EGL_CONTEXT_API, GLFW_NATIVE_CONTEXT_API}) {
    if (context_api == GLFW_EGL_CONTEXT_API && !os::has_egl()) continue;
    for (const bool core : {true, false}) {
      if (core && es) continue;
      try {
        const std::initializer_list<windowing::Window::Hint> hints{
            {GLFW_CONTEXT_CREATION_API, context_api},
            {GLFW_CLIENT_API, es ? GLFW_OPENGL_ES_API : GLFW_OPENGL_API},
            {GLFW_CONTEXT_VERSION_MAJOR, 3},
            {GLFW_CONTEXT_VERSION_MINOR, core ? 2 : 0},
            {GLFW_OPENGL_PROFILE, core ? GLFW_OPENGL_CORE_PROFILE : GLFW_OPENGL_ANY_PROFILE}};
        auto window = std::make_unique<windowing::Window>("yuvgpu-view", size, hints);
        glfwMakeContextCurrent(window->get());
        glfwSwapInterval(1);
        return window;
      } catch (const Error& error) {
        reason = error.what();
      }
    }
  }
  fail(ErrorCode::unavailable, "{} (it needs {} 3.0)", reason, es ? "OpenGL ES" : "OpenGL");
}

/// Its texture and framebuffer go with the window's context.
class GlScreen final : public Screen {
 public:
  GlScreen(Size size, const HeadlessOptions& options)
      : backend_(options.backend),
        window_(open_window(size, backend_ == Backend::gles)),
        stream_({options.stage}, options.import) {
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glGenTextures(1, &drawn_);
    glClearColor(0, 0, 0, 1);
  }

  [[nodiscard]] const windowing::Window& window() const override { return *window_; }
  [[nodiscard]] const ImportStatus& import_status() const override { return stream_.import_status(); }
  void forget_imports() override { stream_.forget_imports(); }
  [[nodiscard]] std::string device() const override {
    return fmt::format("{}: {}", name(backend_), reinterpret_cast<const char*>(glGetString(GL_RENDERER)));
  }

  void upload_font() override { overlay_ = std::make_unique<GlOverlay>(); }

  void remember(const Frame& frame, const Options& options) override { stream_.convert(frame, options); }

  bool show(const Scene& scene) override {
    if (scene.pixels.dmabuf()) stream_.check_import(scene.pixels);
    glClear(GL_COLOR_BUFFER_BIT);
    if (!scene.video.empty()) draw_video(scene);
    if (scene.fitted) {
      const Rect area = scene.fitted->area;
      glViewport(area.x, scene.window.height - area.y - area.height, area.width, area.height);
      stream_.draw(scene.pixels, scene.fitted->display);
    }
    if (scene.drawn != nullptr) {
      const Size size = scene.drawn->size();
      glBindTexture(GL_TEXTURE_2D, drawn_);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size.width, size.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                   scene.drawn->bytes().data());
      blit(drawn_, scene.drawn_patches, scene);
    }
    if (scene.gui != nullptr) overlay_->draw(*scene.gui);
    glfwSwapBuffers(window_->get());
    glFinish();
    // Some drivers notice a new window size only when they swap.
    return std::exchange(last_size_, scene.window) == scene.window;
  }

  [[nodiscard]] Headless open_converter() const override { return gl::open_headless({.backend = backend_}); }

 private:
  void draw_video(const Scene& scene) {
    const GLuint picture = stream_.convert(scene.pixels, scene.options).texture;
    if (!scene.chequerboard) return blit(picture, scene.video, scene);
    if (!chequerboard_) chequerboard_ = std::make_unique<GlChequerboard>();
    chequerboard_->draw(scene.window, picture, scene.video, *scene.chequerboard);
  }

  static void read_from(GLuint texture) {
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  }

  static void blit(GLuint texture, const std::vector<Patch>& patches, const Scene& scene) {
    read_from(texture);
    const int bottom = scene.window.height;  // The window's rows count from there.
    for (const auto& [from, to] : patches) {
      glBlitFramebuffer(from.x, from.y, from.x + from.width, from.y + from.height, to.x, bottom - to.y, to.x + to.width,
                        bottom - to.y - to.height, GL_COLOR_BUFFER_BIT, scene.smooth ? GL_LINEAR : GL_NEAREST);
    }
  }

  Backend backend_;
  std::unique_ptr<windowing::Window> window_;
  gl::Stream stream_;
  GLuint drawn_ = 0;
  std::unique_ptr<GlOverlay> overlay_;
  std::unique_ptr<GlChequerboard> chequerboard_;  ///< Made on first use.
  Size last_size_;
};

}  // namespace

std::unique_ptr<Screen> open_gl_screen(Size size, const HeadlessOptions& options) {
  if (!options.device.empty())
    fail(ErrorCode::unavailable, "GL draws on the display's own GPU, so --device needs --backend vulkan");
  return std::make_unique<GlScreen>(size, options);
}

}  // namespace yuvgpu::view
