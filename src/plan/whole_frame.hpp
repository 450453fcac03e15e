#pragma once

#include "plan/plan.hpp"

// Frames that are imported as one image, whose chroma the driver reconstructs: see shaders/whole.glsl.
namespace yuvgpu::plan {

/// The fetch is one of the two for whole frames.
Source whole_frame_source(const FrameLayout& layout, Fetch fetch);

/// Tells a pass that reads such a source how to sample it.
void describe_whole_frame(Pass& pass, const Source& source, const Rect& visible);

/// Whether the one pass of display quality can read it. The options are resolved.
bool can_draw_whole_frame(const Source& source, const Options& options, const Destination& destination);

/// For any other use. Adds a pass that copies its samples into an ordinary image, and returns that as a source.
Source add_whole_frame_copy(Plan& plan, const Source& source, const Options& options, const Device& device);

}  // namespace yuvgpu::plan
