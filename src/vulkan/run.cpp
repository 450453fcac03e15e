#include "vulkan/run.hpp"

#include "vulkan/barrier.hpp"

namespace yuvgpu::vulkan {
namespace {

using Holder = plan::Resource::Kind;

/// A word of YUV that is partly padding is read as well as written.
constexpr ImageUse buffer_write{.stages = shader_write.stages, .access = shader_write.access | shader_read.access};

/// How earlier frames may still be using working memory that `reader` reads. Its contents are not kept.
ImageUse earlier_use(const ImageUse& reader) {
  return {.stages = shader_write.stages | reader.stages, .access = shader_write.access};
}

struct Recorder {
  VkCommandBuffer commands;
  const Bindings& bindings;
  const Prepared& work;
  const Inputs& frames;
  const TargetState& target;
  const Placement& placement;

  void record(const plan::Pass& pass, VkPipeline pipeline) const {
    const bool is_left_to_caller = pass.output.kind == Holder::target && target.destination.drawn;
    if (is_left_to_caller) return;
    const Label label(bindings, commands, pass.program.about().label);
    if (pass.output.kind == Holder::work) return write_work_image(pass, pipeline);
    if (pass.output.kind == Holder::buffer) return write_work_buffer(pass, pipeline);
    if (!target.images.empty()) return write_target_image(pass, pipeline);
    write_target_buffers(pass, pipeline);
  }

  void run_kernel(const plan::Pass& pass, VkPipeline pipeline, const Descriptors& output) const {
    dispatch(bindings, commands, pipeline, pass, inputs_of(pass, work, frames), output);
  }

  void write_work_image(const plan::Pass& pass, VkPipeline pipeline) const {
    const ScratchImages::Generation& group = *work.work[to_size(pass.output.index)];
    VkImage image = group.images[to_size(pass.output.image)].handle.get();
    ImageUse reader = shader_read;
    if (target.destination.drawn) reader.stages |= VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;
    Barrier{earlier_use(reader), shader_write}.on_image(bindings, commands, image);
    run_kernel(pass, pipeline, group.as_destinations[to_size(pass.output.image)]);
    Barrier{shader_write, reader}.on_image(bindings, commands, image);
  }

  void write_work_buffer(const plan::Pass& pass, VkPipeline pipeline) const {
    Barrier{earlier_use(transfer_read), buffer_write}.on_buffer(bindings, commands, work.buffer->buffer);
    run_kernel(pass, pipeline, work.buffer->as_destination);
    Barrier{buffer_write, transfer_read}.on_buffer(bindings, commands, work.buffer->buffer);
  }

  void write_target_image(const plan::Pass& pass, VkPipeline pipeline) const {
    VkImage image = target.images[to_size(pass.output.image)];
    const ImageUse& writing = pass.is_dispatched() ? shader_write : transfer_write;
    Barrier{placement.before, writing}.on_image(bindings, commands, image, target.range());
    if (pass.is_dispatched()) {
      run_kernel(pass, pipeline, target.descriptors);
    } else {
      const VkBufferImageCopy region{
          .bufferOffset = pass.copied.offset,
          .bufferRowLength = static_cast<std::uint32_t>(pass.copied.pitch),
          .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, target.image.mip_level, target.image.array_layer, 1},
          .imageOffset = {pass.area.x, pass.area.y, 0},
          .imageExtent = extent_of({pass.area.width, pass.area.height})};
      bindings.vk.vkCmdCopyBufferToImage(commands, work.buffer->buffer.handle.get(), image, writing.layout, 1, &region);
    }
    Barrier{writing, placement.after}.on_image(bindings, commands, image, target.range());
  }

  void write_target_buffers(const plan::Pass& pass, VkPipeline pipeline) const {
    Barrier before{placement.before, buffer_write};
    Barrier after{buffer_write, placement.after};
    if (target.is_imported) {
      before = from_foreign_queue(bindings, buffer_write);
      after = to_foreign_queue(bindings, buffer_write);
    }
    for (VkBuffer buffer : target.buffers) before.on_buffer(bindings, commands, buffer);
    run_kernel(pass, pipeline, target.descriptors);
    for (VkBuffer buffer : target.buffers) after.on_buffer(bindings, commands, buffer);
  }
};

}  // namespace

Inputs inputs_of(const plan::Pass& pass, const Prepared& work, const Inputs& frames) {
  Inputs sets;
  for (const plan::Resource& input : pass.inputs) {
    const std::size_t index = to_size(input.index);
    sets.push_back(input.kind == Holder::work ? work.work[index]->as_source.set : frames[index]);
  }
  return sets;
}

Prepared prepare(ConverterState& converter, const plan::Plan& plan, TargetState& target) {
  const Bindings& bindings = *converter.bindings;
  Prepared work{plan};
  for (std::size_t group = 0; group < plan.work.size(); ++group) {
    if (!plan.work[group].empty()) work.work[group] = &target.work[group].at_least(bindings, plan.work[group]);
  }
  if (plan.buffer_bytes != 0) work.buffer = &target.before_copy.at_least(bindings, plan.buffer_bytes);
  for (const plan::Pass& pass : plan.passes)
    work.pipelines.push_back(pass.is_dispatched() ? converter.pipeline_for(pass.program) : VK_NULL_HANDLE);
  if (plan.spare && !plan.spare->is_drawn()) converter.pipeline_for(*plan.spare);
  return work;
}

Prepared prepare(ConverterState& converter, const Frames& frames, TargetState& target, const Options& options,
                 Point position) {
  if (target.bindings != converter.bindings) refuse("the target belongs to another converter");
  const plan::Plan plan = plan::make_plan(frames.current().source, target.destination, position, options,
                                          converter.bindings->planned(), frames.earlier_count());
  return prepare(converter, plan, target);
}

void run(VkCommandBuffer commands, const Prepared& work, const Inputs& frames, const TargetState& target,
         const Placement& placement) {
  const Recorder recorder{commands, *target.bindings, work, frames, target, placement};
  for (std::size_t i = 0; i < work.plan.passes.size(); ++i) recorder.record(work.plan.passes[i], work.pipelines[i]);
}

}  // namespace yuvgpu::vulkan
