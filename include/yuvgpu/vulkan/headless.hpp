#pragma once

#include <yuvgpu/export.h>

#include <vector>
#include <yuvgpu/headless.hpp>

namespace yuvgpu::vulkan {

/// A converter on a Vulkan device of its own. Throws ErrorCode::unavailable if there is none.
YUVGPU_API Headless open_headless(const HeadlessOptions& options = {});

/// Throws ErrorCode::unavailable if Vulkan cannot start.
YUVGPU_API std::vector<DeviceInfo> list_devices();

}  // namespace yuvgpu::vulkan
