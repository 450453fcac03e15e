#include "window/vulkan_window.hpp"

#include <algorithm>
#include <cctype>
#include <cstring>
#include <string_view>

namespace windowing {
namespace {

template <class Item, class Query, class... Owners>
std::vector<Item> list(Query query, Owners... owners) {
  std::uint32_t count = 0;
  query(owners..., &count, nullptr);
  std::vector<Item> items(count);
  query(owners..., &count, items.data());
  return items;
}

bool contains_in_any_case(std::string_view text, std::string_view part) {
  const auto is_same_letter = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
  return std::search(text.begin(), text.end(), part.begin(), part.end(), is_same_letter) != text.end();
}

bool is_srgb(VkFormat format) { return format == VK_FORMAT_B8G8R8A8_SRGB || format == VK_FORMAT_R8G8B8A8_SRGB; }

}  // namespace

void check(VkResult result, const char* action) {
  if (result >= VK_SUCCESS) return;
  throw yuvgpu::Error(
      result == VK_ERROR_DEVICE_LOST ? yuvgpu::ErrorCode::device_lost : yuvgpu::ErrorCode::device_failure,
      std::string("cannot ") + action + ": Vulkan error " + std::to_string(result));
}

VulkanWindow::VulkanWindow(const char* title, yuvgpu::Size size, const std::string& device, Shading shading)
    : window_(title, size, {{GLFW_CLIENT_API, GLFW_NO_API}}) {
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .apiVersion = yuvgpu::vulkan::requirements().api_version};
  VkInstanceCreateInfo instance{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
  instance.ppEnabledExtensionNames = glfwGetRequiredInstanceExtensions(&instance.enabledExtensionCount);
  if (instance.enabledExtensionCount == 0 || vkCreateInstance(&instance, nullptr, &host_.instance) != VK_SUCCESS) {
    throw yuvgpu::Error(yuvgpu::ErrorCode::unavailable, "no Vulkan driver can draw to a window");
  }
  objects_.add([handle = host_.instance] { vkDestroyInstance(handle, nullptr); });
  check(glfwCreateWindowSurface(host_.instance, window_.get(), nullptr, &surface_), "create a surface");
  objects_.add([handle = host_.instance, surface = surface_] { vkDestroySurfaceKHR(handle, surface, nullptr); });
  choose_device(device);
  make_device();

  const auto formats = list<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, host_.physical_device, surface_);
  const auto suited = std::find_if(formats.begin(), formats.end(), [&](const VkSurfaceFormatKHR& offer) {
    if (shading == Shading::linear_light) return is_srgb(offer.format);
    return offer.format == VK_FORMAT_B8G8R8A8_UNORM || offer.format == VK_FORMAT_R8G8B8A8_UNORM;
  });
  surface_format_ = suited != formats.end() ? *suited : formats.at(0);

  const VkCommandPoolCreateInfo pool{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr,
                                     VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, host_.queue_family};
  const VkCommandBufferAllocateInfo buffer{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr,
                                           objects_.make(host_.device, vkCreateCommandPool, vkDestroyCommandPool, pool),
                                           VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
  check(vkAllocateCommandBuffers(host_.device, &buffer, &commands_), "allocate a command buffer");
  acquired_ = objects_.make(host_.device, vkCreateSemaphore, vkDestroySemaphore,
                            VkSemaphoreCreateInfo{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO});
}

void VulkanWindow::choose_device(const std::string& wanted) {
  constexpr VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
  for (VkPhysicalDevice gpu : list<VkPhysicalDevice>(vkEnumeratePhysicalDevices, host_.instance)) {
    VkPhysicalDeviceProperties properties{};
    vkGetPhysicalDeviceProperties(gpu, &properties);
    if (properties.apiVersion < host_.api_version || !contains_in_any_case(properties.deviceName, wanted)) continue;
    const auto families = list<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, gpu);
    for (std::uint32_t family = 0; family < families.size(); ++family) {
      VkBool32 presents = VK_FALSE;
      vkGetPhysicalDeviceSurfaceSupportKHR(gpu, family, surface_, &presents);
      if ((families[family].queueFlags & needed) != needed || presents == VK_FALSE) continue;
      host_.physical_device = gpu;
      host_.queue_family = family;
      device_name_ = properties.deviceName;
      if (properties.deviceType != VK_PHYSICAL_DEVICE_TYPE_CPU) return;
    }
  }
  if (host_.physical_device == VK_NULL_HANDLE) {
    throw yuvgpu::Error(
        yuvgpu::ErrorCode::unavailable,
        "no Vulkan 1.1 device " + (wanted.empty() ? "" : "named '" + wanted + "' ") + "can draw to this window");
  }
}

void VulkanWindow::make_device() {
  // yuvgpu needs no extension, and uses these for DMA-BUFs where the device has them.
  extensions_ = {VK_KHR_SWAPCHAIN_EXTENSION_NAME};
  for (const auto& offered :
       list<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, host_.physical_device, nullptr)) {
    for (const char* name : yuvgpu::vulkan::requirements().optional_device_extensions) {
      if (std::strcmp(name, offered.extensionName) == 0) extensions_.push_back(name);
    }
  }
  // This feature lets it import whole frames, as compressed ones must be.
  VkPhysicalDeviceSamplerYcbcrConversionFeatures ycbcr{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SAMPLER_YCBCR_CONVERSION_FEATURES};
  VkPhysicalDeviceFeatures2 features{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, &ycbcr};
  vkGetPhysicalDeviceFeatures2(host_.physical_device, &features);
  host_.sampler_ycbcr_conversion = ycbcr.samplerYcbcrConversion == VK_TRUE;
  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{
      VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, host_.queue_family, 1, &priority};
  const VkDeviceCreateInfo device{VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  &ycbcr,
                                  0,
                                  1,
                                  &queue,
                                  0,
                                  nullptr,
                                  static_cast<std::uint32_t>(extensions_.size()),
                                  extensions_.data()};
  check(vkCreateDevice(host_.physical_device, &device, nullptr, &host_.device), "create a device");
  objects_.add([handle = host_.device] { vkDestroyDevice(handle, nullptr); });
  vkGetDeviceQueue(host_.device, host_.queue_family, 0, &queue_);
  host_.get_instance_proc_addr = vkGetInstanceProcAddr;
  host_.device_extensions = extensions_;
}

void VulkanWindow::make_swapchain() {
  swapchain_objects_.run();
  backbuffers_.clear();
  made_for_ = window_.size();
  VkSurfaceCapabilitiesKHR can{};
  check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(host_.physical_device, surface_, &can), "query the surface");
  extent_ = {
      std::clamp(static_cast<std::uint32_t>(made_for_.width), can.minImageExtent.width, can.maxImageExtent.width),
      std::clamp(static_cast<std::uint32_t>(made_for_.height), can.minImageExtent.height, can.maxImageExtent.height)};
  if (extent_.width == 0 || extent_.height == 0) return;
  const VkSwapchainCreateInfoKHR info{
      .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
      .surface = surface_,
      .minImageCount = can.minImageCount,
      .imageFormat = surface_format_.format,
      .imageColorSpace = surface_format_.colorSpace,
      .imageExtent = extent_,
      .imageArrayLayers = 1,
      .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
      .preTransform = can.currentTransform,
      .compositeAlpha = static_cast<VkCompositeAlphaFlagBitsKHR>(
          can.supportedCompositeAlpha & (0U - can.supportedCompositeAlpha)),  // Opaque comes first.
      .presentMode = VK_PRESENT_MODE_FIFO_KHR,
      .clipped = VK_TRUE};
  swapchain_ = swapchain_objects_.make(host_.device, vkCreateSwapchainKHR, vkDestroySwapchainKHR, info);
  for (VkImage image : list<VkImage>(vkGetSwapchainImagesKHR, host_.device, swapchain_)) {
    backbuffers_.push_back({image, make_view(swapchain_objects_, image, format()),
                            swapchain_objects_.make(host_.device, vkCreateSemaphore, vkDestroySemaphore,
                                                    VkSemaphoreCreateInfo{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO})});
  }
}

void VulkanWindow::fill_commands(const std::function<void(VkCommandBuffer)>& record) {
  const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                       VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
  check(vkBeginCommandBuffer(commands_, &begin), "begin a command buffer");
  record(commands_);
  check(vkEndCommandBuffer(commands_), "end a command buffer");
}

void VulkanWindow::run(const std::function<void(VkCommandBuffer)>& record) {
  fill_commands(record);
  const VkSubmitInfo submit{
      .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands_};
  check(vkQueueSubmit(queue_, 1, &submit, VK_NULL_HANDLE), "submit commands");
  check(vkQueueWaitIdle(queue_), "wait for commands");
}

bool VulkanWindow::draw(const std::function<void(const Frame&)>& record) {
  if (backbuffers_.empty() || made_for_ != window_.size()) make_swapchain();
  if (backbuffers_.empty()) return false;
  std::uint32_t index = 0;
  const VkResult acquired =
      vkAcquireNextImageKHR(host_.device, swapchain_, UINT64_MAX, acquired_, VK_NULL_HANDLE, &index);
  if (acquired == VK_ERROR_OUT_OF_DATE_KHR) {
    backbuffers_.clear();
    return false;
  }
  check(acquired, "acquire an image");
  const Backbuffer back = backbuffers_[index];
  fill_commands([&](VkCommandBuffer commands) { record({commands, back.image, back.view, extent_}); });

  const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  const VkSubmitInfo submit{
      VK_STRUCTURE_TYPE_SUBMIT_INFO, nullptr, 1, &acquired_, &stage, 1, &commands_, 1, &back.drawn};
  check(vkQueueSubmit(queue_, 1, &submit, VK_NULL_HANDLE), "submit a frame");
  const VkPresentInfoKHR present{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, nullptr, 1, &back.drawn, 1, &swapchain_, &index};
  const VkResult shown = vkQueuePresentKHR(queue_, &present);
  check(vkQueueWaitIdle(queue_), "wait for a frame");
  if (shown == VK_ERROR_OUT_OF_DATE_KHR) {
    backbuffers_.clear();
    return false;
  }
  check(shown, "present a frame");
  return true;
}

yuvgpu::vulkan::TargetImage VulkanWindow::make_image(Cleanup& owner, yuvgpu::Size size, VkImageUsageFlags usage) const {
  // An sRGB window encodes what is drawn, so then the image must decode what is read.
  const bool srgb = is_srgb(format());
  const VkImageCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
      .imageType = VK_IMAGE_TYPE_2D,
      .format = srgb ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM,
      .extent = {static_cast<std::uint32_t>(size.width), static_cast<std::uint32_t>(size.height), 1},
      .mipLevels = 1,
      .arrayLayers = 1,
      .samples = VK_SAMPLE_COUNT_1_BIT,
      .usage = usage | VK_IMAGE_USAGE_TRANSFER_DST_BIT | (srgb ? 0U : VkImageUsageFlags{VK_IMAGE_USAGE_STORAGE_BIT})};
  VkImage image = owner.make(host_.device, vkCreateImage, vkDestroyImage, info);
  VkMemoryRequirements needs{};
  vkGetImageMemoryRequirements(host_.device, image, &needs);
  check(vkBindImageMemory(host_.device, image, allocate(owner, needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT), 0),
        "bind memory");
  return {.image = image, .format = info.format, .usage = info.usage, .size = size};
}

VkDeviceMemory VulkanWindow::allocate(Cleanup& owner, const VkMemoryRequirements& needs,
                                      VkMemoryPropertyFlags properties) const {
  VkPhysicalDeviceMemoryProperties memory{};
  vkGetPhysicalDeviceMemoryProperties(host_.physical_device, &memory);
  VkMemoryAllocateInfo allocation{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size, 0};
  for (std::uint32_t& type = allocation.memoryTypeIndex; type + 1 < memory.memoryTypeCount; ++type) {
    if ((needs.memoryTypeBits >> type & 1U) != 0 && (memory.memoryTypes[type].propertyFlags & properties) == properties)
      break;
  }
  return owner.make(host_.device, vkAllocateMemory, vkFreeMemory, allocation);
}

VkImageView VulkanWindow::make_view(Cleanup& owner, VkImage image, VkFormat format) const {
  const VkImageViewCreateInfo info{
      VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, nullptr, 0, image, VK_IMAGE_VIEW_TYPE_2D, format, {},
      {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
  return owner.make(host_.device, vkCreateImageView, vkDestroyImageView, info);
}

}  // namespace windowing
