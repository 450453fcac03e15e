#include "os/process.hpp"

#include <windows.h>

namespace yuvgpu::os {

std::int64_t process_id() noexcept { return ::GetCurrentProcessId(); }

}  // namespace yuvgpu::os
