#include <array>

#include "os/library.hpp"

namespace yuvgpu::os {

std::span<const char* const> vulkan_loaders() noexcept {
  static constexpr std::array names{"libvulkan.so.1"};
  return names;
}

}  // namespace yuvgpu::os
