#pragma once

#include <yuvgpu/export.h>

namespace yuvgpu {

/// The version of the library that is linked, as "major.minor.patch".
YUVGPU_API const char* version() noexcept;

}  // namespace yuvgpu
