#include "gl/identity.hpp"

#include <atomic>

#include "base/fail.hpp"
#include "os/gl_context.hpp"

namespace yuvgpu::gl {

Identity::Identity() : handle_(os::current_gl_context()), mark_(glCreateShader(GL_VERTEX_SHADER)) {
  static std::atomic<std::uint64_t> made = 0;
  if (mark_ == 0) fail(ErrorCode::device_failure, "GL made no object: the context is lost or out of memory");
  // Not format_to_n(), which does not link when Clang built us and GCC built fmt 9.
  fmt::format("// yuvgpu {} {}", static_cast<const void*>(&made), ++made).copy(text_.data(), text_.size() - 1);
  const char* text = text_.data();
  glShaderSource(mark_, 1, &text, nullptr);
}

Identity::~Identity() {
  delete_leftovers();
  if (is_shared_with_current()) glDeleteShader(mark_);
}

bool Identity::is_current() const noexcept { return os::current_gl_context() == handle_ && is_shared_with_current(); }

bool Identity::is_shared_with_current() const noexcept {
  if (os::current_gl_context() == nullptr || glIsShader(mark_) == GL_FALSE) return false;
  Text found{};
  glGetShaderSource(mark_, static_cast<GLsizei>(found.size()), nullptr, found.data());
  return found == text_;
}

bool Identity::try_to_delete(Kind kind, GLuint name) const noexcept {
  const bool is_never_shared = kind == Kind::query || kind == Kind::framebuffer || kind == Kind::vertex_array;
  const bool is_reachable = is_never_shared ? is_current() : is_shared_with_current();
  if (!is_reachable) return false;
  switch (kind) {
    case Kind::texture: glDeleteTextures(1, &name); break;
    case Kind::buffer: glDeleteBuffers(1, &name); break;
    case Kind::sampler: glDeleteSamplers(1, &name); break;
    case Kind::query: glDeleteQueries(1, &name); break;
    case Kind::framebuffer: glDeleteFramebuffers(1, &name); break;
    case Kind::vertex_array: glDeleteVertexArrays(1, &name); break;
    case Kind::program: glDeleteProgram(name); break;
    case Kind::shader: glDeleteShader(name); break;
  }
  return true;
}

void Identity::dispose_of(Kind kind, GLuint name) const noexcept {
  if (try_to_delete(kind, name)) return;
  const std::lock_guard lock(mutex_);
  leftovers_.emplace_back(kind, name);
}

void Identity::delete_leftovers() const noexcept {
  const std::lock_guard lock(mutex_);
  std::erase_if(leftovers_, [&](const auto& object) { return try_to_delete(object.first, object.second); });
}

Owned::Owned(std::shared_ptr<const Identity> context, Kind kind, GLenum stage)
    : context_(std::move(context)), kind_(kind) {
  switch (kind) {
    case Kind::texture: glGenTextures(1, &name_); break;
    case Kind::buffer: glGenBuffers(1, &name_); break;
    case Kind::sampler: glGenSamplers(1, &name_); break;
    case Kind::query: glGenQueries(1, &name_); break;
    case Kind::framebuffer: glGenFramebuffers(1, &name_); break;
    case Kind::vertex_array: glGenVertexArrays(1, &name_); break;
    case Kind::program: name_ = glCreateProgram(); break;
    case Kind::shader: name_ = glCreateShader(stage); break;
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
  if (name_ != 0) context_->dispose_of(kind_, name_);
}

}  // namespace yuvgpu::gl
