#include "vulkan/run.hpp"

#include "base/access.hpp"

#include "vulkan/barrier.hpp"

namespace yuvgpu::vulkan {
namespace {

using Holder = plan::Resource::Kind;

/// How earlier frames may still be using working memory that `reader` reads. Its contents are not kept.
ImageUse earlier_use(const ImageUse& reader) {
  return {.stages = shader_write.stages | reader.stages, .access = shader_write.access};
}

struct Recorder {
  VkCommandBuffer commands;
  const Bindings& bindings;
  const Prepared& work;
  const Descriptors& frame;
  const Frames& frames;
  const TargetState& target;
  const Placement& placement;

  void record(const plan::Pass& pass, VkPipeline pipeline) const {
    if (pass.writes.kind == Holder::work) return write_work_image(pass, pipeline);
    if (pass.writes.kind == Holder::buffer) return write_buffer(pass, pipeline);
    if (!pass.program.is_drawn()) write_target(pass, pipeline);
  }

  void bind_earlier_frames(const plan::Pass& pass) const {
    const auto set_of = [&](int age) {
      return age <= frames.earlier_count() ? frames.of_age(to_size(age)).descriptors.set : frame.set;
    };
    const std::array sets{set_of(1), set_of(2)};
    constexpr std::uint32_t first_set = 2;
    bindings.vk.vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                                        bindings.pipeline_layout(pass.program), first_set, sets.size(), sets.data(), 0,
                                        nullptr);
  }

  void write_work_image(const plan::Pass& pass, VkPipeline pipeline) const {
    if (pass.program.binds_earlier_frames()) bind_earlier_frames(pass);
    const ScratchImages::Generation& group = *work.work[to_size(pass.writes.group)];
    VkImage image = group.images[to_size(pass.writes.image)].handle.get();
    ImageUse reader = shader_read;
    if (target.destination.drawn) reader.stages |= VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;
    Barrier{earlier_use(reader), shader_write}.on_image(bindings, commands, image);
    dispatch(bindings, commands, pipeline, pass, work.source_of(pass, frame),
             group.as_destinations[to_size(pass.writes.image)]);
    Barrier{shader_write, reader}.on_image(bindings, commands, image);
  }

  void write_buffer(const plan::Pass& pass, VkPipeline pipeline) const {
    Barrier{earlier_use(transfer_read), shader_write}.on_buffer(bindings, commands, work.buffer->buffer);
    dispatch(bindings, commands, pipeline, pass, work.source_of(pass, frame), work.buffer->as_destination);
    Barrier{shader_write, transfer_read}.on_buffer(bindings, commands, work.buffer->buffer);
  }

  // A target that is a buffer has no image, and its owner records its barriers.
  void write_target(const plan::Pass& pass, VkPipeline pipeline) const {
    VkImage image = target.image.image;
    const bool copies = pass.program.kernel == plan::Kernel::copy;
    const ImageUse& writing = copies ? transfer_write : shader_write;
    if (image != VK_NULL_HANDLE) Barrier{placement.before, writing}.on_image(bindings, commands, image, target.range());
    if (copies) {
      const VkBufferImageCopy region{
          .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, target.image.mip_level, target.image.array_layer, 1},
          .imageOffset = {pass.area.x, pass.area.y, 0},
          .imageExtent = extent_of({pass.area.width, pass.area.height})};
      bindings.vk.vkCmdCopyBufferToImage(commands, work.buffer->buffer.handle.get(), image, writing.layout, 1, &region);
    } else {
      dispatch(bindings, commands, pipeline, pass, work.source_of(pass, frame), target.descriptors);
    }
    if (image != VK_NULL_HANDLE) Barrier{writing, placement.after}.on_image(bindings, commands, image, target.range());
  }
};

}  // namespace

const Descriptors& Prepared::source_of(const plan::Pass& pass, const Descriptors& frame) const {
  YUVGPU_ASSERT(pass.reads.kind == Holder::frame || pass.reads.kind == Holder::work);
  return pass.reads.kind == Holder::work ? work[to_size(pass.reads.group)]->as_source : frame;
}

Prepared prepare(ConverterState& converter, const plan::Plan& plan, TargetState& target) {
  const Bindings& bindings = *converter.bindings;
  Prepared work{plan};
  for (std::size_t group = 0; group < plan.work.size(); ++group) {
    if (!plan.work[group].empty()) work.work[group] = &target.work[group].at_least(bindings, plan.work[group]);
  }
  if (plan.buffer_bytes != 0) work.buffer = &target.before_copy.at_least(bindings, plan.buffer_bytes);
  for (const plan::Pass& pass : plan.passes) {
    const bool dispatched = pass.program.kernel != plan::Kernel::copy && !pass.program.is_drawn();
    work.pipelines.push_back(dispatched ? converter.pipeline_for(pass.program) : VK_NULL_HANDLE);
  }
  if (plan.spare && !plan.spare->is_drawn()) converter.pipeline_for(*plan.spare);
  return work;
}

Frames frames_of(const ConverterState& converter, const Planes& planes, std::span<const Planes* const> earlier,
                 const Options& options) {
  return {planes, earlier, options, [&](const Planes& some) -> const PlanesState& {
            const PlanesState& state = detail::Access::state(some);
            if (state.bindings != converter.bindings) refuse("the planes belong to another converter");
            return state;
          }};
}

void run(VkCommandBuffer commands, const Prepared& work, const Descriptors& frame, const Frames& frames,
         const TargetState& target, const Placement& placement) {
  const Recorder recorder{commands, *target.bindings, work, frame, frames, target, placement};
  for (std::size_t i = 0; i < work.plan.passes.size(); ++i) recorder.record(work.plan.passes[i], work.pipelines[i]);
}

}  // namespace yuvgpu::vulkan
