#pragma once

#include "gl/converter.hpp"
#include "gl/planes.hpp"
#include "gl/target.hpp"

// Issues any list of passes, whether they are dispatched or drawn.
namespace yuvgpu::gl {

/// A plan with all that it needs built, so that issuing it cannot fail.
struct Prepared {
  plan::Plan plan;
  FixedList<const Pipeline*, plan::max_passes> pipelines{};  ///< One for each pass, and null if it has no shader.
  picture::Work<WorkImages> work{};
};

/// Builds the programs, and takes the work images, that a plan needs.
Prepared prepare(ConverterState& converter, const plan::Plan& plan, const picture::WorkSources<WorkImages>& work);

/// The same with the target's own working memory.
Prepared prepare(ConverterState& converter, const plan::Plan& plan, TargetState& target);

/// The frames that a plan reads, the newest first.
using Inputs = FixedList<Textures, plan::max_inputs>;

using Frames = picture::Frames<PlanesState>;

/// The same for a conversion of these frames. Throws unless the target is this converter's.
Prepared prepare(ConverterState& converter, const Frames& frames, TargetState& target, const Options& options,
                 Point position);

void run(const ConverterState& converter, const Prepared& work, const Inputs& frames, const Output& output);

/// The same, and then the barriers that the host has asked for.
void convert(const ConverterState& converter, const Prepared& work, const Frames& frames, const TargetState& target,
             GLbitfield barriers);

}  // namespace yuvgpu::gl
