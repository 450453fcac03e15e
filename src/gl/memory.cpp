#include "gl/memory.hpp"

#include <bit>

#include "core/numbers.hpp"
#include "gl/saved_state.hpp"

namespace yuvgpu::gl {

Buffer make_buffer(const Context& context, std::size_t size, GLenum usage, const char* what) {
  if (size > context.max_buffer_bytes) {
    fail(ErrorCode::unsupported, "{} needs {} bytes, and the device's limit (GL_MAX_SHADER_STORAGE_BLOCK_SIZE) is {}",
         what, size, context.max_buffer_bytes);
  }
  Buffer buffer{Owned(context, Kind::buffer), size};
  const SavedTransfer saved(context);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer.handle.get());
  glBufferData(GL_PIXEL_UNPACK_BUFFER, static_cast<GLsizeiptr>(size), nullptr, usage);
  GLint64 allocated = 0;
  glGetBufferParameteri64v(GL_PIXEL_UNPACK_BUFFER, GL_BUFFER_SIZE, &allocated);
  if (to_size(allocated) != size) fail(ErrorCode::out_of_memory, "GL has no memory for {} of {} bytes", what, size);
  buffer.handle.label(context, std::string("yuvgpu: ") + what);
  return buffer;
}

Owned new_plane_texture(const Context& context) {
  Owned texture(context, Kind::texture);
  glBindTexture(GL_TEXTURE_2D, texture.get());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  texture.label(context, "yuvgpu: a plane");
  return texture;
}

GLint texture_parameter(GLenum name) {
  GLint value = 0;
  glGetTexParameteriv(GL_TEXTURE_2D, name, &value);
  return value;
}

GLint level_parameter(int level, GLenum name) {
  GLint value = 0;
  glGetTexLevelParameteriv(GL_TEXTURE_2D, level, name, &value);
  return value;
}

Size bind_host_texture(GLuint texture, int level, const std::string& what) {
  if (glIsTexture(texture) == GL_FALSE) refuse("{}, {}, is no texture in this context", what, texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  if (to_size(get_integer(GL_TEXTURE_BINDING_2D)) != texture) refuse("{}, {}, is no GL_TEXTURE_2D", what, texture);
  const bool possible =
      level >= 0 && to_size(level) < to_size(std::bit_width(to_size(get_integer(GL_MAX_TEXTURE_SIZE))));
  const Size size =
      possible ? Size{level_parameter(level, GL_TEXTURE_WIDTH), level_parameter(level, GL_TEXTURE_HEIGHT)} : Size{};
  if (size.width == 0) refuse("{}, {}, has no storage at level {}", what, texture, level);
  return size;
}

}  // namespace yuvgpu::gl
