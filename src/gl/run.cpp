#include "gl/run.hpp"

#include "gl/plain_raster.hpp"

namespace yuvgpu::gl {
namespace {

/// Puts plane n on texture unit n while it lives.
class BoundPlanes : Saved {
 public:
  BoundPlanes(const PlanesState& planes, GLuint sampler)
      : planes_(planes),
        saved_(*planes.context, planes.texture_target()),
        borrows_filters_(sampler == 0 && planes.origin == plan::Origin::wrapped) {
    for (GLuint unit = 0; unit < max_planes; ++unit) {
      bind(unit);
      if (sampler != 0) glBindSampler(unit, sampler);
      if (!borrows_filters_) continue;
      // With no sampler of ours, a host's texture without mipmaps would be incomplete under the default filter.
      filters_[unit] = texture_parameter(GL_TEXTURE_MIN_FILTER);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    }
  }

  // Backwards, since a texture that is bound twice had its own filter only the first time.
  ~BoundPlanes() {
    for (GLuint unit = max_planes; borrows_filters_ && unit-- > 0;) {
      bind(unit);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filters_[unit]);
    }
  }

 private:
  void bind(GLuint unit) const {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(planes_.texture_target(), planes_.textures[planes_.textures[unit] != 0 ? unit : 0]);
  }

  const PlanesState& planes_;
  SavedProgram saved_;
  bool borrows_filters_;
  std::array<GLint, max_planes> filters_{};
};

void dispatch(const Pipeline& pipeline, const plan::Pass& pass, const PlanesState& planes) {
  pipeline.use(pass.parameters, planes.source.places());
  glDispatchCompute(static_cast<GLuint>(pass.groups.width), static_cast<GLuint>(pass.groups.height), 1);
}

void read_first_pass(const TargetState& target) {
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_2D, target.first_pass.texture.get());
}

void dispatch_passes(const Prepared& work, const PlanesState& planes, const TargetState& target) {
  const BoundPlanes bound(planes, work.sampler);
  const SavedDispatch saved;
  // Orders our stores after earlier shaders' use of the same memory.
  glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
  if (work.plan.first) {
    glBindImageTexture(destination_binding, target.first_pass.texture.get(), 0, GL_FALSE, 0, GL_WRITE_ONLY,
                       four_words.internal);
    dispatch(*work.first, *work.plan.first, planes);
    glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
    read_first_pass(target);
  }
  if (work.plan.stores_to_buffer()) {
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, destination_binding, target.result.handle.get());
  } else {
    const GLenum format = work.plan.last.program.store == plan::Store::words ? GL_R32UI : target.texel.internal;
    glBindImageTexture(destination_binding, target.image.texture, target.image.mip_level, GL_FALSE, 0, GL_WRITE_ONLY,
                       format);
  }
  dispatch(*work.last, work.plan.last, planes);
}

void copy_to_texture(const TargetState& target, Point position, Size size) {
  const SavedTransfer saved(*target.context);
  glMemoryBarrier(GL_PIXEL_BUFFER_BARRIER_BIT);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, target.result.handle.get());
  glBindTexture(GL_TEXTURE_2D, target.image.texture);
  glTexSubImage2D(GL_TEXTURE_2D, target.image.mip_level, position.x, position.y, size.width, size.height,
                  target.texel.format, target.texel.type, nullptr);
}

}  // namespace

void run_compute(const Prepared& work, const PlanesState& planes, const TargetState& target, Point position) {
  dispatch_passes(work, planes, target);
  if (work.plan.stores_to_buffer() && target.image.texture != 0) copy_to_texture(target, position, work.plan.size());
}

void run_fragment(const Prepared& work, const PlanesState& planes, const TargetState& target) {
  const BoundPlanes bound(planes, work.sampler);
  const PlainRaster raster(*target.context, work.vertex_array);
  const auto draw = [&](const Pipeline& pipeline, const plan::Pass& pass, GLuint framebuffer) {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    raster.set_viewport(pass.area);
    pipeline.use(pass.parameters, planes.source.places());
    glDrawArrays(GL_TRIANGLES, 0, 3);
  };
  if (work.plan.first) {
    draw(*work.first, *work.plan.first, target.first_pass.framebuffer.get());
    read_first_pass(target);
  }
  draw(*work.last, work.plan.last, target.framebuffer);
}

}  // namespace yuvgpu::gl
