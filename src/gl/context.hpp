#pragma once

#include <epoxy/egl.h>
#include <epoxy/gl.h>

#include <memory>
#include <string>
#include <utility>

#include "core/fail.hpp"
#include "kernel/shape.hpp"

namespace yuvgpu::gl {

/// Identifies the calling thread's context, from EGL or GLX. Null if there is none.
void* current_context() noexcept;

GLint get_integer(GLenum name);
std::string get_string(GLenum name);

/// The context that was current when this was made, checked, and what it can do.
struct Context {
  Context();
  void check_current() const;

  void* handle;
  EGLDisplay display = EGL_NO_DISPLAY;  ///< None under GLX.
  bool es = false;
  bool has_labels = false;
  bool has_norm16 = false;
  bool has_fences = false;
  bool has_modifiers = false;
  bool has_image_storage = false;
  std::string missing_for_images;  ///< Empty if DMA-BUFs can be imported.
  int max_texture_side = 0;
  std::size_t max_buffer_bytes = 0;
  bool software = false;
  kernel::Shape shape{};
};

using SharedContext = std::shared_ptr<const Context>;

enum class Kind : GLenum {
  texture = GL_TEXTURE,
  buffer = GL_BUFFER,
  sampler = GL_SAMPLER,
  query = GL_QUERY,
  shader = GL_SHADER,
  program = GL_PROGRAM
};

/// Owns a GL object. In another context its name would mean something else, so there it is left alone.
class Owned {
 public:
  Owned() = default;
  /// A shader is a compute shader.
  Owned(const Context& context, Kind kind);
  Owned(Owned&& other) noexcept : context_(other.context_), kind_(other.kind_), name_(std::exchange(other.name_, 0)) {}
  Owned& operator=(Owned&& other) noexcept;
  ~Owned();

  [[nodiscard]] GLuint get() const noexcept { return name_; }

  /// For debuggers. The object must have been bound.
  void label(const Context& context, const std::string& text) const;

 private:
  void* context_ = nullptr;
  Kind kind_{};
  GLuint name_ = 0;
};

}  // namespace yuvgpu::gl
