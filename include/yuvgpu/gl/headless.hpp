#pragma once

#include <yuvgpu/export.h>

#include <vector>
#include <yuvgpu/headless.hpp>

namespace yuvgpu::gl {

/// A converter in an EGL context of its own, which is current only during its calls. The backend is `gl`, `gles`,
/// or `automatic` for the first of those that works. Throws ErrorCode::unavailable if there is no device.
/// Do not call it on a thread where a GLX context is current.
YUVGPU_API Headless open_headless(const HeadlessOptions& options = {});

/// For Backend::gl or Backend::gles. Throws ErrorCode::unavailable if EGL cannot start.
YUVGPU_API std::vector<DeviceInfo> list_devices(Backend backend);

}  // namespace yuvgpu::gl
