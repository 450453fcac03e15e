#include <epoxy/gl.h>

#include <yuvgpu/gl/converter.hpp>
#include <yuvgpu/names.hpp>

#include "tools/viewer/display.hpp"

namespace yuvgpu::view {
namespace {

std::unique_ptr<sample::Window> open_window(Size size, bool es, int context_api) {
  const std::initializer_list<sample::Window::Hint> hints{
      {GLFW_CONTEXT_CREATION_API, context_api},
      {GLFW_CLIENT_API, es ? GLFW_OPENGL_ES_API : GLFW_OPENGL_API},
      {GLFW_CONTEXT_VERSION_MAJOR, es ? 3 : 4},
      {GLFW_CONTEXT_VERSION_MINOR, es ? 1 : 3},
      {GLFW_OPENGL_PROFILE, es ? GLFW_OPENGL_ANY_PROFILE : GLFW_OPENGL_CORE_PROFILE}};
  auto window = std::make_unique<sample::Window>("yuvgpu-view", size, hints);
  glfwMakeContextCurrent(window->get());
  glfwSwapInterval(1);
  return window;
}

/// Only EGL can import DMA-BUFs, but GLX is better than no window.
std::unique_ptr<sample::Window> open_window(Size size, bool es) {
  try {
    return open_window(size, es, GLFW_EGL_CONTEXT_API);
  } catch (const Error&) {
    return open_window(size, es, GLFW_NATIVE_CONTEXT_API);
  }
}

/// Its texture and framebuffer go with the window's context.
class GlDisplay final : public Display {
 public:
  GlDisplay(Size size, const HeadlessOptions& options)
      : backend_(options.backend), window_(open_window(size, backend_ == Backend::gles)), cache_(options.import) {
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glClearColor(0, 0, 0, 1);
  }

  [[nodiscard]] const sample::Window& window() const override { return *window_; }
  [[nodiscard]] const ImportStatus& import_status() const override { return cache_.status(); }
  [[nodiscard]] std::string device() const override {
    return fmt::format("{}: {}", name(backend_), reinterpret_cast<const char*>(glGetString(GL_RENDERER)));
  }

  bool show(const Picture& picture, const Options& options, const Zoom& zoom) override {
    const Size size = output_size(options, picture.layout.size());
    if (!target_ || target_->size() != size) make_target(size);
    gl::Planes& planes = cache_.planes_for(converter_, picture);
    const bool imported = picture.dmabuf().has_value();
    imported ? planes.acquire() : planes.upload(picture.frame());
    converter_.convert(planes, *target_, options, {.barriers = GL_FRAMEBUFFER_BARRIER_BIT});
    if (imported) planes.release();

    // The window's rows count from the bottom.
    const Size room = window_->size();
    const auto [from, to, smooth] = zoom.framing(size, room);
    glViewport(0, 0, room.width, room.height);
    glClear(GL_COLOR_BUFFER_BIT);
    glBlitFramebuffer(from.x, from.y, from.x + from.width, from.y + from.height, to.x, room.height - to.y,
                      to.x + to.width, room.height - to.y - to.height, GL_COLOR_BUFFER_BIT,
                      smooth ? GL_LINEAR : GL_NEAREST);
    glfwSwapBuffers(window_->get());
    glFinish();
    // Some drivers notice a new window size only when they swap.
    return std::exchange(last_room_, room) == room;
  }

  RgbImage snapshot(const Picture& /*picture*/, const Options& /*options*/) override {
    RgbImage image(RgbFormat::rgba8, target_->size());
    glReadPixels(0, 0, image.size().width, image.size().height, GL_RGBA, GL_UNSIGNED_BYTE, image.bytes().data());
    return image;
  }

 private:
  void make_target(Size size) {
    glDeleteTextures(1, &texture_);
    glGenTextures(1, &texture_);
    glBindTexture(GL_TEXTURE_2D, texture_);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, size.width, size.height);
    glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture_, 0);
    target_ = converter_.make_target({texture_});
  }

  Backend backend_;
  std::unique_ptr<sample::Window> window_;
  gl::Converter converter_;
  PlanesCache<gl::Converter, gl::Planes> cache_;
  GLuint texture_ = 0;
  std::optional<gl::Target> target_;
  Size last_room_;
};

}  // namespace

std::unique_ptr<Display> open_gl_display(Size size, const HeadlessOptions& options) {
  if (!options.device.empty())
    fail(ErrorCode::unavailable, "GL draws on the display's own GPU, so --device needs --backend vulkan");
  return std::make_unique<GlDisplay>(size, options);
}

}  // namespace yuvgpu::view
