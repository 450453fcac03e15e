#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/check/diagnose.hpp>

// Checks anyone's conversion of RGB to YUV. Here values, errors and tolerances are in the frame's own codes, a
// Mismatch's channels are Y, U, V and alpha, and its `pixel` counts that channel's samples. `bad_pixels` counts samples
// too, and `bad_box` is in pixels.
namespace yuvgpu::check {

YUVGPU_API Comparison compare_yuv(const RgbView& rgb, const Frame& frame, const Options& options = {},
                                  double tolerance = 1);

/// Searches the matrices, ranges, sitings and filters, and for swapped channels and a flip.
YUVGPU_API Diagnosis diagnose_yuv(const RgbView& rgb, const Frame& frame, const Options& options = {},
                                  double tolerance = 1);

/// "U at 3,7 is 12 and should be 14.25".
YUVGPU_API std::string describe_yuv(const Mismatch& mismatch);

}  // namespace yuvgpu::check
