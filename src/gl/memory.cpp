#include "gl/memory.hpp"

#include <bit>

#include "format/extent.hpp"

namespace yuvgpu::gl {

void check_storage_size(const Context& context, std::size_t size, const char* what) {
  if (size <= context.max_buffer_bytes) return;
  fail(ErrorCode::unsupported, "{} needs {} bytes, and the device's limit (GL_MAX_SHADER_STORAGE_BLOCK_SIZE) is {}",
       what, size, context.max_buffer_bytes);
}

// Mesa chooses a buffer's memory by the target on which it is first allocated. On a pixel buffer target that is system
// memory, which a discrete GPU would have to reach across its bus.
Buffer make_buffer(const Context& context, std::size_t size, BufferUse use, const char* what) {
  const bool for_shaders = use != BufferUse::packing;
  if (for_shaders) check_storage_size(context, size, what);
  const GLenum target = for_shaders ? GL_SHADER_STORAGE_BUFFER : GL_PIXEL_PACK_BUFFER;
  const GLint previous = get_integer(for_shaders ? GL_SHADER_STORAGE_BUFFER_BINDING : GL_PIXEL_PACK_BUFFER_BINDING);
  Buffer buffer{context.make(Kind::buffer), size};
  glBindBuffer(target, buffer.handle.get());
  GLenum hint = GL_STREAM_READ;
  if (use == BufferUse::working) hint = GL_DYNAMIC_COPY;
  if (use == BufferUse::filled) hint = GL_DYNAMIC_DRAW;
  glBufferData(target, static_cast<GLsizeiptr>(size), nullptr, hint);
  GLint allocated = 0;
  glGetBufferParameteriv(target, GL_BUFFER_SIZE, &allocated);
  glBindBuffer(target, static_cast<GLuint>(previous));
  if (allocated == 0) fail(ErrorCode::out_of_memory, "GL has no memory for {} of {} bytes", what, size);
  context.label(buffer.handle, std::string("yuvgpu: ") + what);
  return buffer;
}

std::size_t size_of_buffer(GLuint buffer, const std::string& what) {
  if (glIsBuffer(buffer) == GL_FALSE) refuse("{}, {}, is no buffer in this context", what, buffer);
  const GLint previous = get_integer(GL_SHADER_STORAGE_BUFFER_BINDING);
  GLint64 size = 0;
  glBindBuffer(GL_SHADER_STORAGE_BUFFER, buffer);
  glGetBufferParameteri64v(GL_SHADER_STORAGE_BUFFER, GL_BUFFER_SIZE, &size);
  glBindBuffer(GL_SHADER_STORAGE_BUFFER, static_cast<GLuint>(previous));
  return to_size(size);
}

Owned new_texture(const Context& context, const char* what, GLenum target) {
  Owned texture = context.make(Kind::texture);
  glBindTexture(target, texture.get());
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexParameteri(target, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(target, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  context.label(texture, std::string("yuvgpu: ") + what);
  return texture;
}

Owned make_texture(const Context& context, const TexelFormat& format, Size size, const char* what, int levels) {
  if (std::max(size.width, size.height) > context.max_texture_side) {
    fail(ErrorCode::unsupported, "{} needs a texture of {}x{}, and the device's limit is {} a side", what, size.width,
         size.height, context.max_texture_side);
  }
  Owned texture = new_texture(context, what);
  if (context.has_texture_storage) {
    glTexStorage2D(GL_TEXTURE_2D, levels, format.internal, size.width, size.height);
  } else {
    glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format.internal), size.width, size.height, 0, format.format,
                 format.type, nullptr);
  }
  const GLint made = context.has_texture_storage ? texture_parameter(GL_TEXTURE_IMMUTABLE_FORMAT)
                                                 : level_parameter(0, GL_TEXTURE_WIDTH);
  if (made == 0)
    fail(ErrorCode::out_of_memory, "GL has no memory for {} of {}x{} texels", what, size.width, size.height);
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

std::optional<Size> bind_host_texture(const Context& context, GLuint texture, int level, const std::string& what) {
  if (glIsTexture(texture) == GL_FALSE) refuse("{}, {}, is no texture in this context", what, texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  if (to_size(get_integer(GL_TEXTURE_BINDING_2D)) != texture) refuse("{}, {}, is no GL_TEXTURE_2D", what, texture);
  if (!context.has_level_queries) return std::nullopt;
  const bool possible =
      level >= 0 && to_size(level) < to_size(std::bit_width(to_size(get_integer(GL_MAX_TEXTURE_SIZE))));
  const Size size =
      possible ? Size{level_parameter(level, GL_TEXTURE_WIDTH), level_parameter(level, GL_TEXTURE_HEIGHT)} : Size{};
  if (size.width == 0) refuse("{}, {}, has no storage at level {}", what, texture, level);
  return size;
}

}  // namespace yuvgpu::gl
