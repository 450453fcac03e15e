#pragma once

#include <mutex>

namespace yuvgpu::vulkan {

/// To name an object, Debian 12's loader walks its lists of all instances and devices without locking them. So naming
/// must not overlap another thread's making or destroying one of ours.
[[nodiscard]] inline std::unique_lock<std::recursive_mutex> lock_loader() {
  static std::recursive_mutex mutex;
  return std::unique_lock(mutex);
}

}  // namespace yuvgpu::vulkan
