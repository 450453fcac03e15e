#pragma once

#include <yuvgpu/frame.hpp>

#include "identify/reading.hpp"

namespace yuvgpu::identify {

/// Leaves out the last rows and columns where they look like padding: blank, noise, or repeats of the edge. `samples`
/// are the top 8 bits of the first frame's words.
void trim_margins(Reading& reading, Bytes samples);

}  // namespace yuvgpu::identify
