#pragma once

#include "plan/plan.hpp"

namespace yuvgpu::plan {

/// The group of work images that holds the deinterlaced planes.
inline constexpr int deinterlaced_group = 1;

/// Adds a pass for each plane, and returns the planes that those leave. The options are resolved.
Source add_deinterlacing(Plan& plan, const Source& source, const Options& options, int earlier_frames,
                         const Device& device);

}  // namespace yuvgpu::plan
