#pragma once

// Headless conversion on whichever backend works. Link yuvgpu::yuvgpu.

#include <yuvgpu/export.h>

#include <vector>
#include <yuvgpu/error.hpp>
#include <yuvgpu/headless.hpp>
#include <yuvgpu/names.hpp>
#include <yuvgpu/reference.hpp>
#include <yuvgpu/version.hpp>

namespace yuvgpu {

/// Throws ErrorCode::unavailable, with each backend's reason, if none that the options allow can be opened.
YUVGPU_API Headless open_headless(const HeadlessOptions& options = {});

/// The devices of every backend. A backend that cannot start is one entry with a `problem`.
YUVGPU_API std::vector<DeviceInfo> list_devices();

}  // namespace yuvgpu
