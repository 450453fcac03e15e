#include "gl/converter.hpp"

#include <yuvgpu/names.hpp>

#include "base/access.hpp"
#include "gl/run.hpp"

namespace yuvgpu::gl {
namespace {

using detail::Access;

SharedContext current(const Converter& converter) { return Access::state(converter).current_context(); }

Owned make_sampler(const Context& context, GLint filter) {
  Owned sampler = context.make(Kind::sampler);
  glSamplerParameteri(sampler.get(), GL_TEXTURE_MIN_FILTER, filter);
  glSamplerParameteri(sampler.get(), GL_TEXTURE_MAG_FILTER, filter);
  // External textures are incomplete under any other wrap.
  glSamplerParameteri(sampler.get(), GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glSamplerParameteri(sampler.get(), GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  context.label(sampler, "yuvgpu: a sampler");
  return sampler;
}

/// Throws unless all the planes are this converter's.
Frames frames_of(const ConverterState& converter, const Planes& planes, std::span<const Planes* const> earlier,
                 const Options& options) {
  return {planes, earlier, options, [&](const Planes& some) -> const PlanesState& {
            const PlanesState& state = Access::state(some);
            if (state.context != converter.context) refuse("the planes belong to another converter");
            return state;
          }};
}

}  // namespace

ConverterState::ConverterState(Stage stage)
    : context(std::make_shared<Context>(stage)), vertex_array(context->make(Kind::vertex_array)) {
  std::ignore = name(stage);  // Throws for a value that is no stage.
  if (!context->has_samplers) return;
  // Integer textures are incomplete under any other filter than the nearest.
  sampler = make_sampler(*context, GL_NEAREST);
  linear_sampler = make_sampler(*context, GL_LINEAR);
}

Converter::Converter() : Converter(ConverterOptions{}) {}
Converter::Converter(const ConverterOptions& options) : state_(std::make_unique<State>(options.stage)) {}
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

Target Converter::import_target(const RgbDmabuf& picture) {
  return Access::make<Target>(gl::import_target(current(*this), picture));
}

Target Converter::wrap_framebuffer(const TargetFramebuffer& framebuffer) {
  return Access::make<Target>(gl::wrap_framebuffer(current(*this), framebuffer));
}

void Converter::prepare(const Planes& planes, Target& target, const Options& options) {
  prepare(planes, {}, target, options);
}

void Converter::prepare(const Planes& planes, std::span<const Planes* const> earlier, Target& target,
                        const Options& options) {
  Access::state(*this).context->check_current();
  gl::prepare(*state_, frames_of(*state_, planes, earlier, options), Access::state(target), options, {});
}

void Converter::convert(const Planes& planes, Target& target, const Options& options, const Placement& placement) {
  convert(planes, {}, target, options, placement);
}

void Converter::convert(const Planes& planes, std::span<const Planes* const> earlier, Target& target,
                        const Options& options, const Placement& placement) {
  const Frames from = frames_of(Access::state(*this), planes, earlier, options);
  TargetState& to = Access::state(target);
  from.require_ready();
  Access::state(*this).context->check_current();
  const Prepared work = gl::prepare(*state_, from, to, options, placement.position);
  gl::convert(*state_, work, from, to, placement.barriers);
}

}  // namespace yuvgpu::gl
