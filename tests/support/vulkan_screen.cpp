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
    : rig(device, {}, {}, Extensions::for_import, pass_for(options).extensions(),
          options.loader != nullptr ? options.loader : vulkan::system_loader()),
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
  vulkan::DrawPass told = pass();
  if (options_.tells_render_area) told.render_area = {0, 0, options_.size.width, options_.size.height};
  render([&](VkCommandBuffer commands) { picture = stream_.prepare_draw(commands, frame, told, viewport, display); },
         [&](VkCommandBuffer commands) { stream_.draw(commands); });
  return picture;
}

std::vector<RgbImage> VulkanScreen::texture(const Frame* frame, const Display& display, const TextureOptions& options) {
  vulkan::StreamTexture made;
  rig.run([&](VkCommandBuffer commands) {
    if (frame != nullptr) stream_.update(commands, *frame);
    made = stream_.texture(commands, display, options);
    const vulkan::Barrier to_be_read{{VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL}, vulkan::transfer_read};
    to_be_read.on_image(rig.context, commands, made.image, {VK_IMAGE_ASPECT_COLOR_BIT, 0, made.mip_levels, 0, 1});
  });
  std::vector<RgbImage> levels;
  for (std::uint32_t level = 0; level < made.mip_levels; ++level) {
    const Size size = size_of_level(made.size, static_cast<int>(level));
    const HostImage image{.declared = {.image = made.image, .size = size, .mip_level = level}};
    levels.push_back(rig.read(image, vulkan::memory_order(made.format)));
  }
  return levels;
}

std::size_t VulkanScreen::programs() const {
  const vulkan::RendererState& renderer = *detail::Access::state(stream_).renderer;
  return renderer.passes.pipeline_count() + renderer.compute().pipelines.size();
}

std::unique_ptr<Screen> make_vulkan_screen(const HeadlessOptions& device, const ScreenOptions& options) {
  return std::make_unique<VulkanScreen>(device, options);
}

}  // namespace yuvgpu::test
