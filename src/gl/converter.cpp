#include "gl/converter.hpp"

#include "core/access.hpp"
#include "gl/planes.hpp"
#include "gl/saved_state.hpp"
#include "gl/target.hpp"

namespace yuvgpu::gl {
namespace {

using detail::Access;

SharedContext current(const Converter& converter) {
  const auto& context = Access::state(converter).context;
  context->check_current();
  return context;
}

struct Prepared {
  kernel::Plan plan;
  GLuint first = 0;
  GLuint last = 0;
};

Prepared prepare_work(const Converter& converter, const PlanesState& planes, TargetState& target,
                      const Options& options, Point position) {
  const SharedContext context = current(converter);
  if (planes.context != context) refuse("the planes belong to another converter");
  if (target.context != context) refuse("the target belongs to another converter");
  kernel::check_fits(output_size(options, planes.source.layout.size()), position, target.size);

  Prepared work{
      kernel::make_plan(planes.source, {target.store, target.format, position, true}, options, context->shape)};
  auto& state = Access::state(converter);
  const auto pipeline = [&](const kernel::Program& program) {
    return state.pipelines.get(program, [&] { return build_pipeline(*context, program, state.edit_source); });
  };
  const auto reserve = [&](Buffer& buffer, std::size_t bytes, const char* what) {
    if (buffer.size < bytes) buffer = make_buffer(*context, bytes, GL_DYNAMIC_COPY, what);
  };
  reserve(target.between_passes, work.plan.between_bytes, "the buffer for scaling");
  if (work.plan.stores_to_buffer())
    reserve(target.result, work.plan.result_bytes, "the buffer that is copied to the target");
  if (work.plan.first) work.first = pipeline(work.plan.first->program);
  work.last = pipeline(work.plan.last.program);
  return work;
}

void run(const Prepared& work, const PlanesState& planes, const TargetState& target, GLuint sampler) {
  const SavedDispatch saved;
  for (GLuint unit = 0; unit < max_planes; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, planes.textures[planes.textures[unit] != 0 ? unit : 0]);
    glBindSampler(unit, sampler);
  }
  // Orders our stores after earlier shaders' use of the same memory.
  glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
  if (work.plan.first) {
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, destination_binding, target.between_passes.handle.get());
    dispatch(work.first, *work.plan.first);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, target.between_passes.handle.get());
  }
  if (work.plan.stores_to_buffer()) {
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, destination_binding, target.result.handle.get());
  } else {
    glBindImageTexture(destination_binding, target.image.texture, target.image.mip_level, GL_FALSE, 0, GL_WRITE_ONLY,
                       target.texel.internal);
  }
  dispatch(work.last, work.plan.last);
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

Converter::Converter() : state_(std::make_unique<State>()) {
  // Integer textures are incomplete under any other filter.
  glSamplerParameteri(state_->sampler.get(), GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glSamplerParameteri(state_->sampler.get(), GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  state_->sampler.label(*state_->context, "yuvgpu: a sampler");
}

Converter::Converter(Converter&&) noexcept = default;
Converter& Converter::operator=(Converter&&) noexcept = default;
Converter::~Converter() = default;

Planes Converter::make_planes(const FrameLayout& layout, const PlanesOptions& options) {
  return Access::make<Planes>(gl::make_planes(current(*this), layout, options));
}

Planes Converter::wrap_planes(Format format, Size size, std::span<const HostPlane> planes) {
  return Access::make<Planes>(gl::wrap_planes(current(*this), format, size, planes));
}

Planes Converter::import_planes(const DmabufFrame& frame, const ImportOptions& options) {
  return Access::make<Planes>(gl::import_planes(current(*this), frame, options));
}

Target Converter::make_target(const TargetImage& image) {
  return Access::make<Target>(gl::make_target(current(*this), image));
}

void Converter::prepare(const Planes& planes, Target& target, const Options& options) {
  prepare_work(*this, Access::state(planes), Access::state(target), options, {});
}

void Converter::convert(const Planes& planes, Target& target, const Options& options, const Placement& placement) {
  const PlanesState& from = Access::state(planes);
  TargetState& to = Access::state(target);
  from.require_ready();
  const Prepared work = prepare_work(*this, from, to, options, placement.position);
  run(work, from, to, state_->sampler.get());
  if (work.plan.stores_to_buffer() && to.image.texture != 0) copy_to_texture(to, placement.position, work.plan.size);
  if (placement.barriers != 0) glMemoryBarrier(placement.barriers);
}

}  // namespace yuvgpu::gl
