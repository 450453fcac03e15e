#pragma once

#include <optional>
#include <yuvgpu/rgb.hpp>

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

enum class BufferUse {
  working,   ///< Written and read by the GPU.
  filled,    ///< Written by the CPU for each use, and read by a shader.
  readback,  ///< Written by a compute shader, and mapped.
  packing,   ///< Written by glReadPixels, and mapped.
};

/// Throws if a shader cannot be given that much of a buffer.
void check_storage_size(const Context& context, std::size_t size, const char* what);

Buffer make_buffer(const Context& context, std::size_t size, BufferUse use, const char* what);

/// Of one of the host's buffers. `what` names it in errors.
std::size_t size_of_buffer(GLuint buffer, const std::string& what);

/// Bound, complete without mipmaps, and with no storage yet.
Owned new_texture(const Context& context, const char* what, GLenum target = GL_TEXTURE_2D);

/// The same, with storage. Any further levels are for glGenerateMipmap() to fill.
Owned make_texture(const Context& context, const TexelFormat& format, Size size, const char* what, int levels = 1);

/// The texture that holds such pixels as they lie in memory.
constexpr TexelFormat texels_for(RgbFormat format) {
  if (format == RgbFormat::rgba16) return {GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT};
  return format == RgbFormat::rgba16f ? TexelFormat{GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT}
                                      : TexelFormat{GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE};
}

inline constexpr TexelFormat four_words{GL_RGBA16UI, GL_RGBA_INTEGER, GL_UNSIGNED_SHORT};

// Of the bound texture.
GLint texture_parameter(GLenum name);
GLint level_parameter(int level, GLenum name);

/// Binds one of the host's textures, and gives the size of a level if the context can tell. `what` names it in errors.
std::optional<Size> bind_host_texture(const Context& context, GLuint texture, int level, const std::string& what);

}  // namespace yuvgpu::gl
