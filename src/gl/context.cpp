#include "gl/context.hpp"

#include <dlfcn.h>

#include <array>
#include <atomic>

#include "core/numbers.hpp"
#include "core/text.hpp"

namespace yuvgpu::gl {
namespace {

/// Calls a window system's GetCurrentContext if the process has loaded its library. libepoxy would load the
/// library, and abort if it could not.
class ContextQuery {
 public:
  constexpr ContextQuery(const char* library, const char* function) : library_(library), function_(function) {}

  void* ask_if_known() const noexcept {
    const Query query = query_.load();
    return query != nullptr ? query() : nullptr;
  }

  void* look_and_ask() noexcept {
    if (query_.load() != nullptr) return nullptr;
    if (void* loaded = ::dlopen(library_, RTLD_LAZY | RTLD_NOLOAD))
      query_ = reinterpret_cast<Query>(::dlsym(loaded, function_));
    return ask_if_known();
  }

 private:
  using Query = void* (*)();
  const char* library_;
  const char* function_;
  std::atomic<Query> query_ = nullptr;
};

constinit std::array<ContextQuery, 3> queries{{{"libEGL.so.1", "eglGetCurrentContext"},
                                               {"libGLX.so.0", "glXGetCurrentContext"},
                                               {"libGL.so.1", "glXGetCurrentContext"}}};

std::string missing_for_import(const Context& context) {
  if (context.display == EGL_NO_DISPLAY) {
    return "the context is from GLX, and importing needs one from EGL (in GLFW, GLFW_EGL_CONTEXT_API)";
  }
  if (!epoxy_has_egl_extension(context.display, "EGL_EXT_image_dma_buf_import"))
    return "the driver lacks EGL_EXT_image_dma_buf_import";
  if (!context.has_image_storage && !epoxy_has_gl_extension("GL_OES_EGL_image")) {
    return "the driver lacks both GL_EXT_EGL_image_storage and GL_OES_EGL_image";
  }
  return {};
}

}  // namespace

void* current_context() noexcept {
  for (const ContextQuery& query : queries) {
    if (void* context = query.ask_if_known()) return context;
  }
  for (ContextQuery& query : queries) {
    if (void* context = query.look_and_ask()) return context;
  }
  return nullptr;
}

GLint get_integer(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

std::string get_string(GLenum name) {
  const auto* text = reinterpret_cast<const char*>(glGetString(name));
  return text != nullptr ? text : "";
}

Context::Context() : handle(current_context()) {
  check_current();
  es = !epoxy_is_desktop_gl();
  if (epoxy_gl_version() < (es ? 31 : 43)) {
    fail(ErrorCode::unsupported, "OpenGL 4.3 or OpenGL ES 3.1 is needed, and the context is {}",
         get_string(GL_VERSION));
  }
  has_labels = !es || epoxy_gl_version() >= 32;
  has_norm16 = !es || epoxy_has_gl_extension("GL_EXT_texture_norm16");
  has_image_storage = epoxy_has_gl_extension("GL_EXT_EGL_image_storage");
  if (queries[0].ask_if_known() == handle) {
    display = eglGetCurrentDisplay();
    has_modifiers = epoxy_has_egl_extension(display, "EGL_EXT_image_dma_buf_import_modifiers");
    has_fences = epoxy_has_egl_extension(display, "EGL_ANDROID_native_fence_sync") &&
                 epoxy_has_egl_extension(display, "EGL_KHR_wait_sync");
  }
  missing_for_images = missing_for_import(*this);
  max_texture_side = get_integer(GL_MAX_TEXTURE_SIZE);
  GLint64 block = 0;
  glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &block);
  max_buffer_bytes = to_size(block);

  const std::string renderer = get_string(GL_RENDERER);
  const bool llvmpipe = contains_any_case(renderer, "llvmpipe");
  software = llvmpipe || contains_any_case(renderer, "softpipe") || contains_any_case(renderer, "swiftshader");
  shape = llvmpipe ? kernel::software_shape : kernel::gpu_shape;
}

void Context::check_current() const {
  void* current = current_context();
  if (current == nullptr) fail(ErrorCode::unavailable, "no GL context is current on this thread");
  if (current != handle) refuse("the current GL context is not the one in which the converter was made");
}

Owned::Owned(const Context& context, Kind kind) : context_(context.handle), kind_(kind) {
  switch (kind) {
    case Kind::texture: glGenTextures(1, &name_); break;
    case Kind::buffer: glGenBuffers(1, &name_); break;
    case Kind::sampler: glGenSamplers(1, &name_); break;
    case Kind::query: glGenQueries(1, &name_); break;
    case Kind::shader: name_ = glCreateShader(GL_COMPUTE_SHADER); break;
    case Kind::program: name_ = glCreateProgram(); break;
  }
  if (name_ == 0) fail(ErrorCode::device_failure, "GL made no object: the context is lost or out of memory");
}

Owned& Owned::operator=(Owned&& other) noexcept {
  Owned old(std::move(other));
  std::swap(context_, old.context_);
  std::swap(kind_, old.kind_);
  std::swap(name_, old.name_);
  return *this;
}

Owned::~Owned() {
  if (name_ == 0 || current_context() != context_) return;
  switch (kind_) {
    case Kind::texture: glDeleteTextures(1, &name_); break;
    case Kind::buffer: glDeleteBuffers(1, &name_); break;
    case Kind::sampler: glDeleteSamplers(1, &name_); break;
    case Kind::query: glDeleteQueries(1, &name_); break;
    case Kind::shader: glDeleteShader(name_); break;
    case Kind::program: glDeleteProgram(name_); break;
  }
}

void Owned::label(const Context& context, const std::string& text) const {
  if (context.has_labels) glObjectLabel(static_cast<GLenum>(kind_), name_, -1, text.c_str());
}

}  // namespace yuvgpu::gl
