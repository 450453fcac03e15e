#pragma once

#include <cstdint>

namespace yuvgpu::os {

/// It differs in a forked child.
std::int64_t process_id() noexcept;

}  // namespace yuvgpu::os
