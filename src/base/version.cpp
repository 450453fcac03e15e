#include <yuvgpu/version.hpp>

namespace yuvgpu {

const char* version() noexcept { return YUVGPU_VERSION; }

}  // namespace yuvgpu
