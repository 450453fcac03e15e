#pragma once

#include "plan/plan.hpp"

namespace yuvgpu::plan {

/// Gives the pass that writes the result its colour stage and dithering, if the resolved options ask for them.
void finish_pixels(Pass& pass, const Options& options, const Destination& destination);

}  // namespace yuvgpu::plan
