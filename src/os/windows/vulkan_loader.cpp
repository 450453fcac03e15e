#include <array>

#include "os/library.hpp"

namespace yuvgpu::os {

std::span<const char* const> vulkan_loaders() noexcept {
  static constexpr std::array names{"vulkan-1.dll"};
  return names;
}

}  // namespace yuvgpu::os
