#include "vulkan/converter.hpp"

#include "base/access.hpp"
#include "vulkan/barrier.hpp"
#include "vulkan/pipeline.hpp"
#include "vulkan/planes.hpp"
#include "vulkan/target.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

/// A conversion with all that it needs built, so that recording it cannot fail.
struct Prepared {
  plan::Plan plan;
  VkPipeline first = VK_NULL_HANDLE;
  VkPipeline last = VK_NULL_HANDLE;
  const ScratchImages::Generation* first_pass = nullptr;
  const ScratchBuffers::Generation* before_copy = nullptr;
};

Prepared prepare_work(const Converter& converter, const PlanesState& planes, TargetState& target,
                      const Options& options, Point position) {
  auto& state = Access::state(converter);
  const Bindings& bindings = *state.bindings;
  if (planes.bindings != state.bindings) refuse("the planes belong to another converter");
  if (target.bindings != state.bindings) refuse("the target belongs to another converter");
  Prepared work{plan::make_plan(planes.source, target.destination, position, options, bindings.shape,
                                bindings.max_texture_side())};
  if (work.plan.first) {
    work.first_pass = &target.first_pass.at_least(bindings, work.plan.first_size());
    work.first = state.pipeline_for(work.plan.first->program);
  }
  if (work.plan.stores_to_buffer() && target.image.image != VK_NULL_HANDLE) {
    work.before_copy = &target.before_copy.at_least(bindings, work.plan.result_bytes);
  }
  work.last = state.pipeline_for(work.plan.last.program);
  return work;
}

/// How earlier frames may still be using scratch memory that `reader` reads. Its contents are not kept.
ImageUse earlier_use(const ImageUse& reader) {
  return {.stages = shader_write.stages | reader.stages, .access = shader_write.access};
}

/// Gives the source of the last pass.
const Descriptors& run_first_pass(const Bindings& bindings, VkCommandBuffer commands, const Prepared& work,
                                  const Descriptors& planes) {
  if (!work.plan.first) return planes;
  VkImage image = work.first_pass->image.handle.get();
  Barrier{earlier_use(shader_read), shader_write}.on_image(bindings, commands, image);
  dispatch(bindings, commands, work.first, *work.plan.first, planes, work.first_pass->as_destination);
  Barrier{shader_write, shader_read}.on_image(bindings, commands, image);
  return work.first_pass->as_source;
}

void fill_before_copy(const Bindings& bindings, VkCommandBuffer commands, const Prepared& work,
                      const Descriptors& source) {
  Barrier{earlier_use(transfer_read), shader_write}.on_buffer(bindings, commands, work.before_copy->buffer);
  dispatch(bindings, commands, work.last, work.plan.last, source, work.before_copy->as_destination);
  Barrier{shader_write, transfer_read}.on_buffer(bindings, commands, work.before_copy->buffer);
}

}  // namespace

Converter::Converter(const Host& host) : state_(std::make_unique<State>(State{std::make_shared<Bindings>(host)})) {}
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

void Converter::prepare(const Planes& planes, Target& target, const Options& options) {
  prepare_work(*this, Access::state(planes), Access::state(target), options, {});
}

void Converter::record(VkCommandBuffer commands, const Planes& planes, Target& target, const Options& options,
                       const Placement& placement) {
  const PlanesState& from = Access::state(planes);
  TargetState& to = Access::state(target);
  VkImage image = to.image.image;
  check_commands(commands);
  from.require_ready();
  if (image != VK_NULL_HANDLE) to.check_uses(placement);
  const Prepared work = prepare_work(*this, from, to, options, placement.position);
  const Bindings& bindings = *state_->bindings;

  const Descriptors& source = run_first_pass(bindings, commands, work, from.descriptors);
  const ImageUse& writing = work.before_copy != nullptr ? transfer_write : shader_write;
  if (image != VK_NULL_HANDLE) Barrier{placement.before, writing}.on_image(bindings, commands, image, to.range());
  if (work.before_copy != nullptr) {
    fill_before_copy(bindings, commands, work, source);
    const VkBufferImageCopy region{
        .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, to.image.mip_level, to.image.array_layer, 1},
        .imageOffset = {placement.position.x, placement.position.y, 0},
        .imageExtent = extent_of(work.plan.size())};
    bindings.vk.vkCmdCopyBufferToImage(commands, work.before_copy->buffer.handle.get(), image, writing.layout, 1,
                                       &region);
  } else {
    dispatch(bindings, commands, work.last, work.plan.last, source, to.descriptors);
  }
  if (image != VK_NULL_HANDLE) Barrier{writing, placement.after}.on_image(bindings, commands, image, to.range());
}

}  // namespace yuvgpu::vulkan
