#pragma once

#include <yuvgpu/headless.hpp>

namespace yuvgpu::detail {

/// As open_headless(), but `automatic` takes a software driver before `simd`. It is exported for the tools, and is no
/// part of the API.
YUVGPU_API Headless open_preferring_shaders(const HeadlessOptions& options);

}  // namespace yuvgpu::detail
