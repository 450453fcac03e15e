#include "support/vulkan_screen.hpp"

#include "vulkan/stream.hpp"

namespace yuvgpu::test {
namespace {

PassOptions pass_for(const ScreenOptions& options) {
  constexpr std::array formats{VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB,
                               VK_FORMAT_R16G16B16A16_UNORM, VK_FORMAT_R16G16B16A16_SFLOAT};
  return {options.size, formats[to_size(options.kind)], options.dynamic_rendering};
}

}  // namespace

VulkanScreen::VulkanScreen(const HeadlessOptions& device, const ScreenOptions& options)
    : rig(device, {}, {}, Extensions::for_import, pass_for(options).extensions()),
      options_(options),
      pass_(rig, pass_for(options)),
      stream_(rig.own.host(), 1, options.import) {}

void VulkanScreen::render(const std::function<void(VkCommandBuffer)>& before,
                          const std::function<void(VkCommandBuffer)>& inside) {
  rig.run([&](VkCommandBuffer commands) {
    before(commands);
    pass_.record(commands, [&] { inside(commands); });
  });
}

Rect VulkanScreen::draw(const AnyFrame& frame, const Rect& viewport, const Display& display) {
  Rect picture;
  render([&](VkCommandBuffer commands) { picture = stream_.prepare_draw(commands, frame, pass(), viewport, display); },
         [&](VkCommandBuffer commands) { stream_.draw(commands); });
  return picture;
}

std::size_t VulkanScreen::programs() const {
  const vulkan::RendererState& renderer = *detail::Access::state(stream_).renderer;
  return renderer.passes.pipeline_count() + renderer.compute().pipelines.size();
}

std::unique_ptr<Screen> make_vulkan_screen(const HeadlessOptions& device, const ScreenOptions& options) {
  return std::make_unique<VulkanScreen>(device, options);
}

}  // namespace yuvgpu::test
