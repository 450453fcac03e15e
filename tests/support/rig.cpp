#include "support/gl_rig.hpp"
#include "support/vulkan_rig.hpp"

namespace yuvgpu::test {

std::unique_ptr<Rig> make_rig(const HeadlessOptions& options, std::optional<plan::Shape> shape) {
  if (options.backend == Backend::vulkan) return std::make_unique<VulkanRig>(options, shape);
  return std::make_unique<GlRig>(options, shape);
}

Headless open_with_shape(const HeadlessOptions& options, std::optional<plan::Shape> shape) {
  if (options.backend == Backend::vulkan) return vulkan::open_headless(options, vulkan::system_loader(), shape);
  return gl::open_headless(options, {shape});
}

}  // namespace yuvgpu::test
