#pragma once

#include <yuvgpu/export.h>

#include <vector>

// Finds the GPUs that EGL can use without a window system. A display is an EGLDisplay.
namespace yuvgpu::gl {

/// One for each GPU. They are never terminated: EGL shares a display with the whole process and counts no users.
/// Throws ErrorCode::unavailable if there is none.
std::vector<void*> displays();

/// One for each render node, through GBM. Arm's own EGL has no other way without a window system.
const std::vector<void*>& gbm_displays();

/// False if EGL has only software drivers, or nothing. Exported for `auto`, and no part of the API.
YUVGPU_API bool may_have_gpu();

}  // namespace yuvgpu::gl
