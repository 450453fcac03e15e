#include "gl/saved_state.hpp"

namespace yuvgpu::gl {
namespace {

/// ES lacks the last.
constexpr std::array<GLenum, 5> unpack_parameters{GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS,
                                                  GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SWAP_BYTES};

constexpr std::array<GLenum, 6> image_parameters{GL_IMAGE_BINDING_NAME,    GL_IMAGE_BINDING_LEVEL,
                                                 GL_IMAGE_BINDING_LAYERED, GL_IMAGE_BINDING_LAYER,
                                                 GL_IMAGE_BINDING_ACCESS,  GL_IMAGE_BINDING_FORMAT};

GLuint as_name(GLint value) { return static_cast<GLuint>(value); }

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

SavedDispatch::SavedDispatch()
    : program_(get_integer(GL_CURRENT_PROGRAM)),
      active_texture_(get_integer(GL_ACTIVE_TEXTURE)),
      storage_buffer_(get_integer(GL_SHADER_STORAGE_BUFFER_BINDING)),
      feeding_back_(get_integer(GL_TRANSFORM_FEEDBACK_ACTIVE) != 0 && get_integer(GL_TRANSFORM_FEEDBACK_PAUSED) == 0) {
  if (feeding_back_) glPauseTransformFeedback();  // The program cannot change while it runs.
  for (GLuint unit = 0; unit < max_planes; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    textures_[unit] = get_integer(GL_TEXTURE_BINDING_2D);
    samplers_[unit] = get_integer(GL_SAMPLER_BINDING);
  }
  for (std::size_t i = 0; i < image_.size(); ++i) glGetIntegeri_v(image_parameters[i], destination_binding, &image_[i]);
  for (Range& range : ranges_) {
    glGetIntegeri_v(GL_SHADER_STORAGE_BUFFER_BINDING, range.index, &range.buffer);
    glGetInteger64i_v(GL_SHADER_STORAGE_BUFFER_START, range.index, &range.start);
    glGetInteger64i_v(GL_SHADER_STORAGE_BUFFER_SIZE, range.index, &range.size);
  }
}

SavedDispatch::~SavedDispatch() {
  for (const Range& range : ranges_) {
    if (range.size > 0) {
      glBindBufferRange(GL_SHADER_STORAGE_BUFFER, range.index, as_name(range.buffer), range.start, range.size);
    } else {
      glBindBufferBase(GL_SHADER_STORAGE_BUFFER, range.index, as_name(range.buffer));
    }
  }
  glBindBuffer(GL_SHADER_STORAGE_BUFFER, as_name(storage_buffer_));
  glBindImageTexture(destination_binding, as_name(image_[0]), image_[1], image_[2] != 0 ? GL_TRUE : GL_FALSE, image_[3],
                     as_name(image_[4]), as_name(image_[5]));
  for (GLuint unit = 0; unit < max_planes; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, as_name(textures_[unit]));
    glBindSampler(unit, as_name(samplers_[unit]));
  }
  glActiveTexture(as_name(active_texture_));
  // A program that the host deleted while using it ceased to exist when ours took its place.
  glUseProgram(glIsProgram(as_name(program_)) == GL_TRUE ? as_name(program_) : 0);
  if (feeding_back_) glResumeTransformFeedback();
}

}  // namespace yuvgpu::gl
