#include "support/gl_rig.hpp"
#include "support/vulkan_rig.hpp"

namespace yuvgpu::test {

std::unique_ptr<Rig> make_rig(const HeadlessOptions& options, std::optional<plan::KernelSettings> settings) {
  if (options.backend == Backend::vulkan) return std::make_unique<VulkanRig>(options, settings);
  return std::make_unique<GlRig>(options, settings);
}

Headless open_with_settings(const HeadlessOptions& options, std::optional<plan::KernelSettings> settings) {
  if (options.backend == Backend::vulkan) return vulkan::open_headless(options, vulkan::system_loader(), settings);
  return gl::open_headless(options, {settings});
}

}  // namespace yuvgpu::test
