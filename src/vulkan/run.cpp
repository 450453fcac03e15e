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

/// Records the passes that write a target, or the buffer that is copied to it.
struct Recorder {
  VkCommandBuffer commands;
  const Bindings& bindings;
  const Prepared& work;
  const Inputs& frames;
  const TargetState& target;
  const Placement& placement;

  void record(const plan::Pass& pass, VkPipeline pipeline) const {
    const Label label(bindings, commands, pass.program.about().label);
    if (pass.output.kind == Holder::buffer) return write_work_buffer(pass, pipeline);
    if (!target.images.empty()) return write_target_image(pass, pipeline);
    write_target_buffers(pass, pipeline);
  }

  void run_kernel(const plan::Pass& pass, VkPipeline pipeline, const Descriptors& output) const {
    dispatch(bindings, commands, pipeline, pass, inputs_of(pass, work, frames), output);
  }

  [[nodiscard]] std::pair<Barrier, Barrier> barriers_around(const ImageUse& writing) const {
    if (target.is_imported) return {from_foreign_queue(bindings, writing), to_foreign_queue(bindings, writing)};
    return {{placement.before, writing}, {writing, placement.after}};
  }

  void write_work_buffer(const plan::Pass& pass, VkPipeline pipeline) const {
    Barrier{earlier_use(transfer_read), buffer_write}.on_buffer(bindings, commands, work.buffer->buffer);
    run_kernel(pass, pipeline, work.buffer->as_destination);
    Barrier{buffer_write, transfer_read}.on_buffer(bindings, commands, work.buffer->buffer);
  }

  void write_target_image(const plan::Pass& pass, VkPipeline pipeline) const {
    VkImage image = target.images[to_size(pass.output.image)];
    const ImageUse& writing = pass.is_dispatched() ? shader_write : transfer_write;
    const auto [before, after] = barriers_around(writing);
    before.on_image(bindings, commands, image, target.range());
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
    after.on_image(bindings, commands, image, target.range());
  }

  void write_target_buffers(const plan::Pass& pass, VkPipeline pipeline) const {
    const auto [before, after] = barriers_around(buffer_write);
    for (VkBuffer buffer : target.buffers) before.on_buffer(bindings, commands, buffer);
    run_kernel(pass, pipeline, target.descriptors);
    for (VkBuffer buffer : target.buffers) after.on_buffer(bindings, commands, buffer);
  }
};

}  // namespace

Inputs inputs_of(const plan::Pass& pass, const Prepared& work, const Inputs& frames) {
  Inputs sets;
  for (const plan::Resource& input : pass.inputs) {
    if (input.kind == Holder::work) {
      sets.push_back(work.work.group_of(input).as_source.set);
    } else if (input.kind == Holder::regions) {
      sets.push_back(work.regions);
    } else {
      sets.push_back(frames[to_size(input.index)]);
    }
  }
  return sets;
}

void build_pipelines(ConverterState& converter, Prepared& prepared) {
  for (const plan::Pass& pass : prepared.plan.passes)
    prepared.pipelines.push_back(pass.is_dispatched() ? converter.pipeline_for(pass.program) : VK_NULL_HANDLE);
  for (const plan::Program& spare : prepared.plan.spares) {
    if (!spare.is_drawn()) converter.pipeline_for(spare);
  }
}

Prepared prepare(ConverterState& converter, const plan::Plan& plan, TargetState& target) {
  const Bindings& bindings = *converter.bindings;
  Prepared prepared{plan};
  prepared.work = target.memory->images_for(bindings, prepared.plan);
  if (plan.buffer_bytes != 0) prepared.buffer = &target.memory->buffer_of_at_least(bindings, plan.buffer_bytes);
  build_pipelines(converter, prepared);
  return prepared;
}

Prepared prepare(ConverterState& converter, const Frames& frames, TargetState& target, const Options& options,
                 Point position) {
  if (target.bindings != converter.bindings) refuse("the target belongs to another converter");
  const plan::Plan plan = plan::make_plan(frames.current().source, target.destination, position, options,
                                          converter.bindings->planned(), frames.earlier_count());
  return prepare(converter, plan, target);
}

void fill_work_images(const Bindings& bindings, VkCommandBuffer commands, const Prepared& work, const Inputs& frames,
                      VkPipelineStageFlags readers) {
  const ImageUse read{shader_read.layout, readers, shader_read.access};
  for (std::size_t i = 0; i < work.plan.passes.size(); ++i) {
    const plan::Pass& pass = work.plan.passes[i];
    if (pass.output.kind != Holder::work) continue;
    const Label label(bindings, commands, pass.program.about().label);
    const WorkImages& group = work.work.group_of(pass.output);
    const std::size_t image = to_size(pass.output.image);
    Barrier{earlier_use(read), shader_write}.on_image(bindings, commands, group.images[image].handle.get());
    dispatch(bindings, commands, work.pipelines[i], pass, inputs_of(pass, work, frames), group.as_destinations[image]);
    Barrier{shader_write, read}.on_image(bindings, commands, group.images[image].handle.get());
  }
  work.work.note_filled();
}

void run(VkCommandBuffer commands, const Prepared& work, const Inputs& frames, const TargetState& target,
         const Placement& placement) {
  fill_work_images(*target.bindings, commands, work, frames, shader_read.stages);
  const Recorder recorder{commands, *target.bindings, work, frames, target, placement};
  for (std::size_t i = 0; i < work.plan.passes.size(); ++i) {
    const plan::Pass& pass = work.plan.passes[i];
    if (pass.output.kind != Holder::work) recorder.record(pass, work.pipelines[i]);
  }
}

}  // namespace yuvgpu::vulkan
