#include "support/vulkan_screen.hpp"

#include "vulkan/stream.hpp"

#define LOADED(function) load<PFN_##function>(#function)

namespace yuvgpu::test {
namespace {

constexpr vulkan::ImageUse attached{VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                    VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                    VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT};
constexpr std::array attachment_formats{VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB,
                                        VK_FORMAT_R16G16B16A16_UNORM, VK_FORMAT_R16G16B16A16_SFLOAT};

vulkan::MoreExtensions extensions_for(const ScreenOptions& options) {
  static constexpr std::array names{VK_KHR_DYNAMIC_RENDERING_EXTENSION_NAME,
                                    VK_KHR_DEPTH_STENCIL_RESOLVE_EXTENSION_NAME,
                                    VK_KHR_CREATE_RENDERPASS_2_EXTENSION_NAME};
  static constexpr VkPhysicalDeviceDynamicRenderingFeaturesKHR features{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES_KHR, nullptr, VK_TRUE};
  return options.dynamic_rendering ? vulkan::MoreExtensions{names, &features} : vulkan::MoreExtensions{};
}

}  // namespace

template <class Function>
Function VulkanScreen::load(const char* name) const {
  const vulkan::Host& host = rig.own.host();
  return reinterpret_cast<Function>(host.get_instance_proc_addr(host.instance, name));
}

VulkanScreen::VulkanScreen(const HeadlessOptions& device, const ScreenOptions& options)
    : rig(device, {}, {}, Extensions::for_import, extensions_for(options)),
      options_(options),
      image_(
          rig.make_image(attachment_formats[to_size(options.kind)], options.size, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)),
      stream_(rig.own.host(), 1, options.import) {
  const VkImageViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                   .image = image_.declared.image,
                                   .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                   .format = image_.declared.format,
                                   .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
  view_ = rig.context.make(LOADED(vkCreateImageView), LOADED(vkDestroyImageView), view, VK_OBJECT_TYPE_IMAGE_VIEW,
                           "a view");
  if (!options.dynamic_rendering) make_render_pass();
}

void VulkanScreen::make_render_pass() {
  const VkAttachmentDescription attachment{.format = image_.declared.format,
                                           .samples = VK_SAMPLE_COUNT_1_BIT,
                                           .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                           .initialLayout = attached.layout,
                                           .finalLayout = attached.layout};
  const VkAttachmentReference colour{0, attached.layout};
  const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &colour};
  const VkRenderPassCreateInfo pass{VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 1, &attachment, 1, &subpass};
  render_pass_ = rig.context.make(LOADED(vkCreateRenderPass), LOADED(vkDestroyRenderPass), pass,
                                  VK_OBJECT_TYPE_RENDER_PASS, "a pass");

  VkImageView view = view_.get();
  const VkExtent3D extent = vulkan::extent_of(options_.size);
  const VkFramebufferCreateInfo framebuffer{VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                            nullptr,
                                            0,
                                            render_pass_.get(),
                                            1,
                                            &view,
                                            extent.width,
                                            extent.height,
                                            1};
  framebuffer_ = rig.context.make(LOADED(vkCreateFramebuffer), LOADED(vkDestroyFramebuffer), framebuffer,
                                  VK_OBJECT_TYPE_FRAMEBUFFER, "a framebuffer");
}

void VulkanScreen::begin(VkCommandBuffer commands) const {
  const VkClearValue magenta{{{1, 0, 1, 1}}};
  const VkExtent3D extent = vulkan::extent_of(options_.size);
  const VkRect2D all{{}, {extent.width, extent.height}};
  if (!options_.dynamic_rendering) {
    const VkRenderPassBeginInfo info{
        VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, render_pass_.get(), framebuffer_.get(), all, 1, &magenta};
    return LOADED(vkCmdBeginRenderPass)(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
  }
  const VkRenderingAttachmentInfoKHR colour{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO_KHR,
                                            .imageView = view_.get(),
                                            .imageLayout = attached.layout,
                                            .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                            .clearValue = magenta};
  const VkRenderingInfoKHR info{VK_STRUCTURE_TYPE_RENDERING_INFO_KHR, nullptr, 0, all, 1, 0, 1, &colour};
  LOADED(vkCmdBeginRenderingKHR)(commands, &info);
}

void VulkanScreen::render(const std::function<void(VkCommandBuffer)>& before,
                          const std::function<void(VkCommandBuffer)>& inside) {
  rig.run([&](VkCommandBuffer commands) {
    before(commands);
    vulkan::Barrier{{}, attached}.on_image(rig.context, commands, image_.declared.image);
    begin(commands);
    inside(commands);
    options_.dynamic_rendering ? LOADED(vkCmdEndRenderingKHR)(commands) : LOADED(vkCmdEndRenderPass)(commands);
    vulkan::Barrier{attached, vulkan::transfer_read}.on_image(rig.context, commands, image_.declared.image);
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
