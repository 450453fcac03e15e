#pragma once

#include <epoxy/gl.h>

#include <array>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

// Which context is current, and objects that belong to one.
namespace yuvgpu::gl {

enum class Kind { texture, buffer, sampler, query, framebuffer, vertex_array, program, shader };

/// Recognises the context that was current when this was made. A later context may get the same address, so a mark is
/// left in this one: a shader object, whose text no other in the process has.
class Identity {
 public:
  Identity();
  Identity(const Identity&) = delete;
  Identity& operator=(const Identity&) = delete;
  ~Identity();

  [[nodiscard]] bool is_current() const noexcept;

  /// Whether the current context is this one, or shares its textures, buffers and programs.
  [[nodiscard]] bool is_shared_with_current() const noexcept;

  /// Deletes one of this context's objects. In another context its name would mean something else, so there it is left
  /// for delete_leftovers().
  void dispose_of(Kind kind, GLuint name) const noexcept;
  void delete_leftovers() const noexcept;

 private:
  using Text = std::array<char, 48>;

  [[nodiscard]] bool try_to_delete(Kind kind, GLuint name) const noexcept;

  void* handle_;
  Text text_{};
  GLuint mark_;
  mutable std::mutex mutex_;
  mutable std::vector<std::pair<Kind, GLuint>> leftovers_;
};

/// Owns a GL object.
class Owned {
 public:
  Owned() = default;
  /// `stage` is for a shader.
  Owned(std::shared_ptr<const Identity> context, Kind kind, GLenum stage = 0);
  Owned(Owned&& other) noexcept
      : context_(std::move(other.context_)), kind_(other.kind_), name_(std::exchange(other.name_, 0)) {}
  Owned& operator=(Owned&& other) noexcept;
  ~Owned();

  [[nodiscard]] GLuint get() const noexcept { return name_; }
  [[nodiscard]] Kind kind() const noexcept { return kind_; }

 private:
  std::shared_ptr<const Identity> context_;
  Kind kind_{};
  GLuint name_ = 0;
};

}  // namespace yuvgpu::gl
