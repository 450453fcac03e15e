#include "vulkan/converter.hpp"

#include "core/access.hpp"
#include "vulkan/barrier.hpp"
#include "vulkan/pipeline.hpp"
#include "vulkan/planes.hpp"
#include "vulkan/target.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

/// A conversion with all that it needs built, so that recording it cannot fail.
struct Prepared {
  kernel::Plan plan;
  VkPipeline first = VK_NULL_HANDLE;
  VkPipeline last = VK_NULL_HANDLE;
  const Scratch::Generation* between_passes = nullptr;
  const Scratch::Generation* before_copy = nullptr;
};

Prepared prepare_work(const Converter& converter, const PlanesState& planes, TargetState& target,
                      const Options& options, Point position) {
  auto& state = Access::state(converter);
  const Bindings& bindings = *state.bindings;
  if (planes.bindings != state.bindings) refuse("the planes belong to another converter");
  if (target.bindings != state.bindings) refuse("the target belongs to another converter");
  kernel::check_fits(output_size(options, planes.source.layout.size()), position, target.image.size);

  const bool can_copy = (target.image.usage & VK_IMAGE_USAGE_TRANSFER_DST_BIT) != 0;
  Prepared work{
      kernel::make_plan(planes.source, {target.store, target.format, position, can_copy}, options, bindings.shape)};
  const auto pipeline = [&](const kernel::Program& program) {
    return state.pipelines.get(program, [&] { return build_pipeline(bindings, program, spirv_of(program)); });
  };
  if (work.plan.first) {
    work.between_passes = &target.between_passes.at_least(bindings, work.plan.between_bytes, "the buffer for scaling");
    work.first = pipeline(work.plan.first->program);
  }
  if (work.plan.stores_to_buffer() && target.image.image != VK_NULL_HANDLE) {
    work.before_copy =
        &target.before_copy.at_least(bindings, work.plan.result_bytes, "the buffer that is copied to the target");
  }
  work.last = pipeline(work.plan.last.program);
  return work;
}

/// Runs a pass into scratch memory that earlier frames may still be using, and leaves it ready for `reader`.
void fill_scratch(const Bindings& bindings, VkCommandBuffer commands, VkPipeline pipeline, const kernel::Pass& pass,
                  const Descriptors& source, const Scratch::Generation& scratch, const ImageUse& reader) {
  const ImageUse earlier{.stages = shader_write.stages | reader.stages, .access = shader_write.access};
  Barrier{earlier, shader_write}.on_buffer(bindings, commands, scratch.buffer);
  dispatch(bindings, commands, pipeline, pass, source, scratch.as_destination);
  Barrier{shader_write, reader}.on_buffer(bindings, commands, scratch.buffer);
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

  const Descriptors* source = &from.descriptors;
  if (work.plan.first) {
    fill_scratch(bindings, commands, work.first, *work.plan.first, *source, *work.between_passes, shader_read);
    source = &work.between_passes->as_source;
  }
  const ImageUse& writing = work.before_copy != nullptr ? transfer_write : shader_write;
  if (image != VK_NULL_HANDLE) Barrier{placement.before, writing}.on_image(bindings, commands, image, to.range());
  if (work.before_copy != nullptr) {
    fill_scratch(bindings, commands, work.last, work.plan.last, *source, *work.before_copy, transfer_read);
    const VkBufferImageCopy region{
        .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, to.image.mip_level, to.image.array_layer, 1},
        .imageOffset = {placement.position.x, placement.position.y, 0},
        .imageExtent = extent_of(work.plan.size)};
    bindings.vk.vkCmdCopyBufferToImage(commands, work.before_copy->buffer.handle.get(), image, writing.layout, 1,
                                       &region);
  } else {
    dispatch(bindings, commands, work.last, work.plan.last, *source, to.descriptors);
  }
  if (image != VK_NULL_HANDLE) Barrier{writing, placement.after}.on_image(bindings, commands, image, to.range());
}

}  // namespace yuvgpu::vulkan
