#pragma once

#include "plan/plan.hpp"

namespace yuvgpu::plan {

/// Adds a pass for each plane, and returns the planes that those leave. The options are resolved.
Source add_deinterlacing(Plan& plan, const Source& source, const Options& options, int earlier_frames,
                         const Device& device);

}  // namespace yuvgpu::plan
