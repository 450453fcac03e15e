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
  std::array<const ScratchImages::Generation*, plan::max_work_groups> work{};
  const ScratchBuffers::Generation* buffer = nullptr;

  /// `frame` is the set of the frame's own planes.
  [[nodiscard]] const Descriptors& source_of(const plan::Pass& pass, const Descriptors& frame) const;
};

/// Builds the compute pipelines, and gives the target the working memory, that a plan needs.
Prepared prepare(ConverterState& converter, const plan::Plan& plan, TargetState& target);

using Frames = plan::Frames<PlanesState>;

/// Throws unless all the planes are this converter's.
Frames frames_of(const ConverterState& converter, const Planes& planes, std::span<const Planes* const> earlier,
                 const Options& options);

/// Records outside a render pass. A pass that is drawn is left to the caller. `frame` is the set of the current planes.
void run(VkCommandBuffer commands, const Prepared& work, const Descriptors& frame, const Frames& frames,
         const TargetState& target, const Placement& placement);

}  // namespace yuvgpu::vulkan
