#pragma once

#include <array>
#include <yuvgpu/format.hpp>

#include "gl/context.hpp"

// Each of these notes some of the host's state when it is made, and puts it back when it goes.
namespace yuvgpu::gl {

/// The image unit and the storage buffer binding of a shader's destination; see shaders/interface.glsl.
inline constexpr GLuint destination_binding = 3;

class Saved {
 public:
  Saved(const Saved&) = delete;
  Saved& operator=(const Saved&) = delete;

 protected:
  Saved() = default;
  ~Saved() = default;
};

/// What an object is bound to while it is made or filled, and the unpack parameters, which it resets.
class SavedTransfer : Saved {
 public:
  explicit SavedTransfer(const Context& context);
  ~SavedTransfer();

 private:
  GLint texture_;
  GLint unpack_buffer_;
  std::size_t count_;
  std::array<GLint, 5> parameters_{};
};

/// All that a dispatch binds.
class SavedDispatch : Saved {
 public:
  SavedDispatch();
  ~SavedDispatch();

 private:
  struct Range {
    GLuint index;
    GLint buffer = 0;
    GLint64 start = 0;
    GLint64 size = 0;
  };

  GLint program_;
  GLint active_texture_;
  GLint storage_buffer_;
  bool feeding_back_;
  std::array<GLint, max_planes> textures_{};
  std::array<GLint, max_planes> samplers_{};
  std::array<GLint, 6> image_{};
  std::array<Range, 2> ranges_{{{0}, {destination_binding}}};
};

}  // namespace yuvgpu::gl
