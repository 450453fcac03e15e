#include "tools/viewer/vulkan_overlay.hpp"

#include <backends/imgui_impl_vulkan.h>

namespace yuvgpu::view {

VulkanOverlay::VulkanOverlay(const windowing::VulkanWindow& engine, VkCommandBuffer commands)
    : device_(engine.host().device) {
  const VkAttachmentDescription window{.format = engine.format(),
                                       .samples = VK_SAMPLE_COUNT_1_BIT,
                                       .loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
                                       .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                       .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                       .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                       .initialLayout = layout,
                                       .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};
  const VkAttachmentReference colour{0, layout};
  const VkSubpassDescription subpass{
      .pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS, .colorAttachmentCount = 1, .pColorAttachments = &colour};
  pass_ = objects_.make(device_, vkCreateRenderPass, vkDestroyRenderPass,
                        VkRenderPassCreateInfo{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                               .attachmentCount = 1,
                                               .pAttachments = &window,
                                               .subpassCount = 1,
                                               .pSubpasses = &subpass});

  const VkDescriptorPoolSize font{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1};
  const VkDescriptorPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                        .flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
                                        .maxSets = 1,
                                        .poolSizeCount = 1,
                                        .pPoolSizes = &font};
  const vulkan::Host& host = engine.host();
  constexpr std::uint32_t fewest_images = 2;  // It keeps vertices for this many frames, and only one is in flight.
  ImGui_ImplVulkan_InitInfo info{
      .Instance = host.instance,
      .PhysicalDevice = host.physical_device,
      .Device = device_,
      .QueueFamily = host.queue_family,
      .DescriptorPool = objects_.make(device_, vkCreateDescriptorPool, vkDestroyDescriptorPool, pool),
      .MinImageCount = fewest_images,
      .ImageCount = fewest_images,
      .MSAASamples = VK_SAMPLE_COUNT_1_BIT,
      .CheckVkResultFn = [](VkResult result) { windowing::check(result, "draw the inspector"); }};
  vkGetDeviceQueue(device_, host.queue_family, 0, &info.Queue);
#if IMGUI_VERSION_NUM >= 19030
  info.RenderPass = pass_;
  ImGui_ImplVulkan_Init(&info);
#else
  ImGui_ImplVulkan_Init(&info, pass_);
#endif
#if IMGUI_VERSION_NUM >= 19000
  std::ignore = commands;
  ImGui_ImplVulkan_NewFrame();  // It uploads the font by itself.
#else
  ImGui_ImplVulkan_CreateFontsTexture(commands);
#endif
}

VulkanOverlay::~VulkanOverlay() { ImGui_ImplVulkan_Shutdown(); }

void VulkanOverlay::draw(const windowing::VulkanWindow::Frame& frame, ImDrawData& gui) {
  frame_objects_.run();
  const VkFramebufferCreateInfo framebuffer{.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                            .renderPass = pass_,
                                            .attachmentCount = 1,
                                            .pAttachments = &frame.view,
                                            .width = frame.extent.width,
                                            .height = frame.extent.height,
                                            .layers = 1};
  const VkRenderPassBeginInfo begin{
      .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
      .renderPass = pass_,
      .framebuffer = frame_objects_.make(device_, vkCreateFramebuffer, vkDestroyFramebuffer, framebuffer),
      .renderArea = {{0, 0}, frame.extent}};
  vkCmdBeginRenderPass(frame.commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
  ImGui_ImplVulkan_RenderDrawData(&gui, frame.commands);
  vkCmdEndRenderPass(frame.commands);
}

}  // namespace yuvgpu::view
