#pragma once

#include "check/variants.hpp"

namespace yuvgpu::check {

/// For a conversion of RGB to YUV: the options, with the allowed filter and siting that fit the frame best.
Options best_allowed_yuv(const RgbView& rgb, const Frame& frame, const Options& options, Allowed allowed);

}  // namespace yuvgpu::check
