#include "vulkan/converter.hpp"

#include "base/access.hpp"
#include "vulkan/barrier.hpp"
#include "vulkan/pipeline.hpp"
#include "vulkan/planes.hpp"
#include "vulkan/run.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

/// Throws unless all the planes are this converter's.
Frames frames_of(const ConverterState& converter, const Planes& planes, std::span<const Planes* const> earlier,
                 const Options& options) {
  return {planes, earlier, options, [&](const Planes& some) -> const PlanesState& {
            const PlanesState& state = Access::state(some);
            if (state.bindings != converter.bindings) refuse("the planes belong to another converter");
            return state;
          }};
}

}  // namespace

Converter::Converter(const Host& host) : state_(std::make_unique<State>(host)) {}
Converter::Converter(Converter&&) noexcept = default;
Converter& Converter::operator=(Converter&&) noexcept = default;
Converter::~Converter() = default;

Planes Converter::make_planes(const FrameLayout& layout, const PlanesOptions& options) {
  return Access::make<Planes>(vulkan::make_planes(Access::state(*this).bindings, layout, options, Upload::staged));
}

Planes Converter::wrap_planes(Format format, Size size, std::span<const HostPlane> planes) {
  return Access::make<Planes>(vulkan::wrap_planes(Access::state(*this).bindings, format, size, planes));
}

Planes Converter::import_planes(const DmabufFrame& frame, const ImportOptions& options) {
  return Access::make<Planes>(vulkan::import_planes(Access::state(*this).bindings, frame, options));
}

Target Converter::make_target(const TargetImage& image) {
  return Access::make<Target>(vulkan::make_target(Access::state(*this).bindings, image));
}

Target Converter::import_target(const RgbDmabuf& picture) {
  const SharedBindings bindings = Access::state(*this).bindings;
  const auto as = [&](ImportMode mode) { return Access::make<Target>(vulkan::import_target(bindings, picture, mode)); };
  try {
    return as(ImportMode::dmabuf_buffer);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::unsupported) throw;
    return as(ImportMode::dmabuf_image);
  }
}

void Converter::prepare(const Planes& planes, Target& target, const Options& options) {
  prepare(planes, {}, target, options);
}

void Converter::prepare(const Planes& planes, std::span<const Planes* const> earlier, Target& target,
                        const Options& options) {
  vulkan::prepare(Access::state(*this), frames_of(Access::state(*this), planes, earlier, options),
                  Access::state(target), options, {});
}

void Converter::record(VkCommandBuffer commands, const Planes& planes, Target& target, const Options& options,
                       const Placement& placement) {
  record(commands, planes, {}, target, options, placement);
}

void Converter::record(VkCommandBuffer commands, const Planes& planes, std::span<const Planes* const> earlier,
                       Target& target, const Options& options, const Placement& placement) {
  const Frames from = frames_of(Access::state(*this), planes, earlier, options);
  TargetState& to = Access::state(target);

  check_commands(commands);
  from.require_ready();
  if (!to.images.empty()) to.check_uses(placement);
  run(commands, vulkan::prepare(Access::state(*this), from, to, options, placement.position), from.inputs(), to,
      placement);
}

}  // namespace yuvgpu::vulkan
