#pragma once

#include "vulkan/converter.hpp"
#include "vulkan/planes.hpp"
#include "vulkan/target.hpp"

// Records any list of passes, with the barriers between them.
namespace yuvgpu::vulkan {

/// A plan with all that it needs built, so that recording it cannot fail.
struct Prepared {
  plan::Plan plan;
  FixedList<VkPipeline, plan::max_passes> pipelines{};  ///< One for each pass, and null unless it is dispatched.
  picture::Work<WorkImages> work{};
  const WorkBuffer* buffer = nullptr;
  VkDescriptorSet regions = VK_NULL_HANDLE;  ///< For a tensor.
};

/// Builds the compute pipelines that the plan needs.
void build_pipelines(ConverterState& converter, Prepared& prepared);

/// Builds those, and gives the target the working memory that the plan needs.
Prepared prepare(ConverterState& converter, const plan::Plan& plan, TargetState& target);

/// The descriptor sets of a pass's inputs, given those of the frames, the newest first.
Inputs inputs_of(const plan::Pass& pass, const Prepared& work, const Inputs& frames);

using Frames = picture::Frames<PlanesState>;

/// The same for a conversion of these frames. Throws unless the target is this converter's.
Prepared prepare(ConverterState& converter, const Frames& frames, TargetState& target, const Options& options,
                 Point position);

/// Records the passes that fill work images, which these stages of later passes read.
void fill_work_images(const Bindings& bindings, VkCommandBuffer commands, const Prepared& work, const Inputs& frames,
                      VkPipelineStageFlags readers);

/// Records all the passes, outside a render pass.
void run(VkCommandBuffer commands, const Prepared& work, const Inputs& frames, const TargetState& target,
         const Placement& placement);

}  // namespace yuvgpu::vulkan
