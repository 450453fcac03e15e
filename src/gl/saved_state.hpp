#pragma once

#include <array>
#include <yuvgpu/format.hpp>

#include "gl/pipeline.hpp"

// Each of these notes some of the host's state when it is made, and puts it back when it goes.
namespace yuvgpu::gl {

class Saved {
 public:
  Saved(const Saved&) = delete;
  Saved& operator=(const Saved&) = delete;

 protected:
  Saved() = default;
  ~Saved() = default;
};

/// While this lives, the commands that are issued have this name in a debugger.
class DebugGroup : Saved {
 public:
  DebugGroup(const Context& context, const char* name) : is_pushed_(context.has_labels) {
    if (is_pushed_) glPushDebugGroup(GL_DEBUG_SOURCE_THIRD_PARTY, 0, -1, name);
  }
  ~DebugGroup() {
    if (is_pushed_) glPopDebugGroup();
  }

 private:
  bool is_pushed_;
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

/// What pixels are read from and into, and the pack parameters, which it resets.
class SavedPacking : Saved {
 public:
  explicit SavedPacking(const Context& context);
  ~SavedPacking();

 private:
  GLint framebuffer_;
  GLint pack_buffer_;
  std::size_t count_;
  std::array<GLint, 5> parameters_{};
};

/// What any of our shaders needs bound: its program, and its textures of this target.
class SavedProgram : Saved {
 public:
  /// Saves the textures and samplers of this many units, from unit 0 on.
  SavedProgram(const Context& context, GLenum texture_target, GLuint units);
  ~SavedProgram();

 private:
  const Context& context_;
  GLenum texture_target_;
  GLuint units_;
  GLint program_;
  GLint active_texture_;
  bool feeding_back_;
  std::array<GLint, most_texture_units> textures_{};
  std::array<GLint, most_texture_units> external_textures_{};
  std::array<GLint, most_texture_units> samplers_{};
};

class SavedDrawFramebuffer : Saved {
 public:
  SavedDrawFramebuffer() = default;
  ~SavedDrawFramebuffer() { glBindFramebuffer(GL_DRAW_FRAMEBUFFER, static_cast<GLuint>(framebuffer_)); }

 private:
  GLint framebuffer_ = get_integer(GL_DRAW_FRAMEBUFFER_BINDING);
};

/// The active unit's GL_TEXTURE_2D or GL_TEXTURE_EXTERNAL_OES.
class SavedTexture : Saved {
 public:
  explicit SavedTexture(GLenum target)
      : target_(target),
        texture_(get_integer(target == GL_TEXTURE_2D ? GL_TEXTURE_BINDING_2D : GL_TEXTURE_BINDING_EXTERNAL_OES)) {}
  ~SavedTexture() { glBindTexture(target_, static_cast<GLuint>(texture_)); }

 private:
  GLenum target_;
  GLint texture_;
};

/// One indexed binding of a storage buffer, and the general one, which binding it changes too.
class SavedStorageBuffer : Saved {
 public:
  explicit SavedStorageBuffer(GLuint binding);
  ~SavedStorageBuffer();

 private:
  GLuint binding_;
  GLint general_ = get_integer(GL_SHADER_STORAGE_BUFFER_BINDING);
  GLint buffer_ = 0;
  GLint64 start_ = 0;
  GLint64 size_ = 0;
};

/// What a dispatch to YUV binds besides.
class SavedPlaneBuffers : Saved {
 public:
  SavedPlaneBuffers() = default;

 private:
  std::array<SavedStorageBuffer, max_planes> buffers_{SavedStorageBuffer(0), SavedStorageBuffer(1),
                                                      SavedStorageBuffer(2), SavedStorageBuffer(3)};
};

/// What a dispatch binds besides.
class SavedDispatch : Saved {
 public:
  SavedDispatch();
  ~SavedDispatch();

 private:
  SavedStorageBuffer buffer_{destination_binding};
  std::array<GLint, 6> image_{};
};

}  // namespace yuvgpu::gl
