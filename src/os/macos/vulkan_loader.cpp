#include <array>

#include "os/library.hpp"

namespace yuvgpu::os {

std::span<const char* const> vulkan_loaders() noexcept {
  // macOS does not search the folders of the Vulkan SDK and of Homebrew by itself. MoltenVK also works with no loader.
  static constexpr std::array names{"libvulkan.1.dylib",
                                    "@executable_path/../Frameworks/libvulkan.1.dylib",
                                    "/usr/local/lib/libvulkan.1.dylib",
                                    "/opt/homebrew/lib/libvulkan.1.dylib",
                                    "libMoltenVK.dylib",
                                    "@executable_path/../Frameworks/libMoltenVK.dylib",
                                    "/usr/local/lib/libMoltenVK.dylib",
                                    "/opt/homebrew/lib/libMoltenVK.dylib"};
  return names;
}

}  // namespace yuvgpu::os
