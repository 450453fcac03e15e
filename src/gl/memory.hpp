#pragma once

#include "gl/context.hpp"

// Textures and buffers. The texture functions leave it bound, so their callers hold a SavedTransfer.
namespace yuvgpu::gl {

struct TexelFormat {
  GLenum internal;
  GLenum format;
  GLenum type;
};

struct Buffer {
  Owned handle;
  std::size_t size = 0;
};

Buffer make_buffer(const Context& context, std::size_t size, GLenum usage, const char* what);

/// Bound, complete without mipmaps, and with no storage yet.
Owned new_plane_texture(const Context& context);

// Of the bound texture.
GLint texture_parameter(GLenum name);
GLint level_parameter(int level, GLenum name);

/// Binds one of the host's textures, and gives the size of a level. `what` names it in errors.
Size bind_host_texture(GLuint texture, int level, const std::string& what);

}  // namespace yuvgpu::gl
