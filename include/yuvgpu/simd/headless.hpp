#pragma once

#include <yuvgpu/export.h>

#include <vector>
#include <yuvgpu/headless.hpp>

// Conversion on the CPU with vector instructions. Link yuvgpu::simd, which needs no driver.
namespace yuvgpu::simd {

/// Throws ErrorCode::unavailable if the processor has none of the instruction sets.
YUVGPU_API Headless open_headless(const HeadlessOptions& options = {});

/// One for each instruction set that the processor has, the fastest first. Throws as open_headless() does.
YUVGPU_API std::vector<DeviceInfo> list_devices();

}  // namespace yuvgpu::simd
