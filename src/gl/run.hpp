#pragma once

#include "gl/planes.hpp"
#include "gl/saved_state.hpp"
#include "gl/target.hpp"

// Issues the passes of a plan, on either stage.
namespace yuvgpu::gl {

/// A conversion with all that it needs built, so that issuing it cannot fail.
struct Prepared {
  plan::Plan plan;
  const Pipeline* first = nullptr;
  const Pipeline* last = nullptr;
  GLuint sampler = 0;
  GLuint vertex_array = 0;
};

void run_compute(const Prepared& work, const PlanesState& planes, const TargetState& target, Point position);
void run_fragment(const Prepared& work, const PlanesState& planes, const TargetState& target);

}  // namespace yuvgpu::gl
