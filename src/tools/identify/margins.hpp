#pragma once

#include <yuvgpu/frame.hpp>

namespace yuvgpu::identify {

/// The same memory, with the last rows and columns left out where they look like padding: blank, noise, or repeats of
/// the edge. `samples` are the top 8 bits of the first frame's words.
FrameLayout without_margins(const FrameLayout& stored, Bytes samples);

}  // namespace yuvgpu::identify
