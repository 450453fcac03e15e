#include "tools/viewer/vulkan_overlay.hpp"

#include <imgui_impl_vulkan.h>

namespace yuvgpu::view {

VulkanOverlay::VulkanOverlay(const windowing::VulkanWindow& engine, VkRenderPass pass, VkCommandBuffer commands)
    : device_(engine.host().device) {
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
  info.RenderPass = pass;
  ImGui_ImplVulkan_Init(&info);
#else
  ImGui_ImplVulkan_Init(&info, pass);
#endif
#if IMGUI_VERSION_NUM >= 19000
  std::ignore = commands;
  ImGui_ImplVulkan_NewFrame();  // It uploads the font by itself.
#else
  ImGui_ImplVulkan_CreateFontsTexture(commands);
#endif
}

VulkanOverlay::~VulkanOverlay() { ImGui_ImplVulkan_Shutdown(); }

void VulkanOverlay::draw(VkCommandBuffer commands, ImDrawData& gui) { ImGui_ImplVulkan_RenderDrawData(&gui, commands); }

}  // namespace yuvgpu::view
