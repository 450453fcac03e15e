#include "gl/saved_state.hpp"

namespace yuvgpu::gl {
namespace {

// ES lacks the last of each.
constexpr std::array<GLenum, 5> pack_parameters{GL_PACK_ALIGNMENT, GL_PACK_ROW_LENGTH, GL_PACK_SKIP_ROWS,
                                                GL_PACK_SKIP_PIXELS, GL_PACK_SWAP_BYTES};
constexpr std::array<GLenum, 5> unpack_parameters{GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS,
                                                  GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SWAP_BYTES};

constexpr std::array<GLenum, 6> image_parameters{GL_IMAGE_BINDING_NAME,    GL_IMAGE_BINDING_LEVEL,
                                                 GL_IMAGE_BINDING_LAYERED, GL_IMAGE_BINDING_LAYER,
                                                 GL_IMAGE_BINDING_ACCESS,  GL_IMAGE_BINDING_FORMAT};

GLuint as_name(GLint value) { return static_cast<GLuint>(value); }

/// Before OpenGL 4.0, transform feedback can be neither asked about nor paused.
bool is_feeding_back(const Context& context) {
  return context.at_least(40, 30) && get_integer(GL_TRANSFORM_FEEDBACK_ACTIVE) != 0 &&
         get_integer(GL_TRANSFORM_FEEDBACK_PAUSED) == 0;
}

}  // namespace

SavedTransfer::SavedTransfer(const Context& context)
    : texture_(get_integer(GL_TEXTURE_BINDING_2D)),
      unpack_buffer_(get_integer(GL_PIXEL_UNPACK_BUFFER_BINDING)),
      count_(unpack_parameters.size() - (context.es ? 1 : 0)) {
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
  for (std::size_t i = 0; i < count_; ++i) {
    parameters_[i] = get_integer(unpack_parameters[i]);
    glPixelStorei(unpack_parameters[i], unpack_parameters[i] == GL_UNPACK_ALIGNMENT ? 1 : 0);
  }
}

SavedTransfer::~SavedTransfer() {
  for (std::size_t i = 0; i < count_; ++i) glPixelStorei(unpack_parameters[i], parameters_[i]);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, as_name(unpack_buffer_));
  glBindTexture(GL_TEXTURE_2D, as_name(texture_));
}

SavedPacking::SavedPacking(const Context& context)
    : framebuffer_(get_integer(GL_READ_FRAMEBUFFER_BINDING)),
      pack_buffer_(get_integer(GL_PIXEL_PACK_BUFFER_BINDING)),
      count_(pack_parameters.size() - (context.es ? 1 : 0)) {
  for (std::size_t i = 0; i < count_; ++i) {
    parameters_[i] = get_integer(pack_parameters[i]);
    glPixelStorei(pack_parameters[i], pack_parameters[i] == GL_PACK_ALIGNMENT ? 1 : 0);
  }
}

SavedPacking::~SavedPacking() {
  for (std::size_t i = 0; i < count_; ++i) glPixelStorei(pack_parameters[i], parameters_[i]);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, as_name(pack_buffer_));
  glBindFramebuffer(GL_READ_FRAMEBUFFER, as_name(framebuffer_));
}

SavedProgram::SavedProgram(const Context& context, GLenum texture_target, GLuint units)
    : context_(context),
      texture_target_(texture_target),
      units_(units),
      program_(get_integer(GL_CURRENT_PROGRAM)),
      active_texture_(get_integer(GL_ACTIVE_TEXTURE)),
      feeding_back_(is_feeding_back(context)) {
  if (feeding_back_) glPauseTransformFeedback();  // The program cannot change while it runs.
  for (GLuint unit = 0; unit < units_; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    textures_[unit] = get_integer(GL_TEXTURE_BINDING_2D);
    if (texture_target_ != GL_TEXTURE_2D) external_textures_[unit] = get_integer(GL_TEXTURE_BINDING_EXTERNAL_OES);
    if (context.has_samplers) samplers_[unit] = get_integer(GL_SAMPLER_BINDING);
  }
}

SavedProgram::~SavedProgram() {
  for (GLuint unit = 0; unit < units_; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, as_name(textures_[unit]));
    if (texture_target_ != GL_TEXTURE_2D) glBindTexture(texture_target_, as_name(external_textures_[unit]));
    if (context_.has_samplers) glBindSampler(unit, as_name(samplers_[unit]));
  }
  glActiveTexture(as_name(active_texture_));
  // A program that the host deleted while using it ceased to exist when ours took its place.
  glUseProgram(glIsProgram(as_name(program_)) == GL_TRUE ? as_name(program_) : 0);
  if (feeding_back_) glResumeTransformFeedback();
}

SavedStorageBuffer::SavedStorageBuffer(GLuint binding) : binding_(binding) {
  glGetIntegeri_v(GL_SHADER_STORAGE_BUFFER_BINDING, binding, &buffer_);
  glGetInteger64i_v(GL_SHADER_STORAGE_BUFFER_START, binding, &start_);
  glGetInteger64i_v(GL_SHADER_STORAGE_BUFFER_SIZE, binding, &size_);
}

SavedStorageBuffer::~SavedStorageBuffer() {
  if (size_ > 0) {
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, binding_, as_name(buffer_), start_, size_);
  } else {
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding_, as_name(buffer_));
  }
  glBindBuffer(GL_SHADER_STORAGE_BUFFER, as_name(general_));
}

SavedDispatch::SavedDispatch() {
  for (std::size_t i = 0; i < image_.size(); ++i) glGetIntegeri_v(image_parameters[i], destination_binding, &image_[i]);
}

SavedDispatch::~SavedDispatch() {
  glBindImageTexture(destination_binding, as_name(image_[0]), image_[1], image_[2] != 0 ? GL_TRUE : GL_FALSE, image_[3],
                     as_name(image_[4]), as_name(image_[5]));
}

}  // namespace yuvgpu::gl
