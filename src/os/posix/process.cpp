#include "os/process.hpp"

#include <unistd.h>

namespace yuvgpu::os {

std::int64_t process_id() noexcept { return ::getpid(); }

}  // namespace yuvgpu::os
