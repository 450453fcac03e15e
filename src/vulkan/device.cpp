#include "vulkan/device.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "headless/device_choice.hpp"
#include "vulkan/loader_lock.hpp"

namespace yuvgpu::vulkan {
namespace {

using Handler = std::function<void(std::string_view)>;

VKAPI_ATTR VkBool32 VKAPI_CALL relay(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                     VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                     const VkDebugUtilsMessengerCallbackDataEXT* data, void* handler) {
  (*static_cast<Handler*>(handler))(data->pMessage);
  return VK_FALSE;
}

/// Vulkan's way to get a list: ask for the count, then for the items.
template <class Item, class Query>
std::vector<Item> enumerate(Query query, const char* action) {
  std::uint32_t count = 0;
  check(query(&count, nullptr), action);
  std::vector<Item> items(count);
  check(query(&count, items.data()), action);
  items.resize(count);
  return items;
}

bool lists(const std::vector<VkExtensionProperties>& offered, std::string_view name) {
  return std::ranges::any_of(offered, [&](const VkExtensionProperties& one) { return name == one.extensionName; });
}

// A driver that has only a subset of Vulkan, as MoltenVK has, is listed only if the first of these is enabled, and its
// devices need the second. We use none of the features that such a driver may lack. Older headers lack these names.
constexpr const char* portability_enumeration = "VK_KHR_portability_enumeration";
constexpr const char* portability_subset = "VK_KHR_portability_subset";
constexpr VkInstanceCreateFlags enumerate_portability_bit = 1;

}  // namespace

Instance::Instance(PFN_vkGetInstanceProcAddr loader, Handler on_message)
    : on_message_(std::move(on_message)), host_{.get_instance_proc_addr = loader}, vk_(load_functions(loader)) {
  if (vk_.vkEnumerateInstanceVersion == nullptr) fail(ErrorCode::unavailable, "the Vulkan loader is older than 1.1");
  const VkApplicationInfo application{
      .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .pEngineName = "yuvgpu", .apiVersion = host_.api_version};
  VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};

  static constexpr const char* layer = "VK_LAYER_KHRONOS_validation";
  static constexpr std::array extensions{VK_EXT_DEBUG_UTILS_EXTENSION_NAME, VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME};
  const VkValidationFeatureEnableEXT synchronization = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
  const VkValidationFeaturesEXT features{VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT, nullptr, 1, &synchronization};
  if (on_message_) {
    host_.instance_extensions = extensions;
    info = {info.sType, &features, 0, &application, 1, &layer};
  }
  const auto lock = lock_loader();
  std::vector enabled(host_.instance_extensions.begin(), host_.instance_extensions.end());
  const auto offered = enumerate<VkExtensionProperties>(
      [&](std::uint32_t* count, VkExtensionProperties* items) {
        return vk_.vkEnumerateInstanceExtensionProperties(nullptr, count, items);
      },
      "list Vulkan's extensions");
  if (lists(offered, portability_enumeration)) {
    enabled.push_back(portability_enumeration);
    info.flags = enumerate_portability_bit;
  }
  info.enabledExtensionCount = static_cast<std::uint32_t>(enabled.size());
  info.ppEnabledExtensionNames = enabled.data();
  const VkResult result = vk_.vkCreateInstance(&info, nullptr, &host_.instance);
  if (result == VK_ERROR_INCOMPATIBLE_DRIVER) fail(ErrorCode::unavailable, "no Vulkan driver is installed");
  if (result == VK_ERROR_LAYER_NOT_PRESENT) fail(ErrorCode::unavailable, "{} is not installed", layer);
  check(result, "create a Vulkan instance");
  vk_ = load_functions(loader, host_.instance);
  if (!on_message_) return;

  const VkDebugUtilsMessengerCreateInfoEXT messenger{
      .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
      .messageSeverity =
          VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
      .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
      .pfnUserCallback = relay,
      .pUserData = &on_message_};
  const VkResult listening = vk_.vkCreateDebugUtilsMessengerEXT(host_.instance, &messenger, nullptr, &messenger_);
  if (listening != VK_SUCCESS) vk_.vkDestroyInstance(host_.instance, nullptr);
  check(listening, "listen to the validation layer");
}

Instance::~Instance() {
  const auto lock = lock_loader();
  if (messenger_ != VK_NULL_HANDLE) vk_.vkDestroyDebugUtilsMessengerEXT(host_.instance, messenger_, nullptr);
  vk_.vkDestroyInstance(host_.instance, nullptr);
}

Instance::Candidate Instance::examine(VkPhysicalDevice handle) const {
  VkPhysicalDeviceProperties properties{};
  vk_.vkGetPhysicalDeviceProperties(handle, &properties);
  Candidate candidate{{.backend = Backend::vulkan,
                       .name = properties.deviceName,
                       .driver = "Vulkan " + version_text(properties.apiVersion),
                       .software = properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU,
                       .max_texture_side = static_cast<int>(properties.limits.maxImageDimension2D)},
                      handle};
  DeviceInfo& info = candidate.info;
  if (properties.apiVersion < requirements().api_version) {
    info.problem = "Vulkan 1.1 is needed";
    return candidate;
  }
  const auto families = queue_families(vk_, handle);
  const auto compute = std::find_if(families.begin(), families.end(), [](const VkQueueFamilyProperties& family) {
    return (family.queueFlags & requirements().queue_flags) != 0;
  });
  if (compute == families.end()) {
    info.problem = "it has no compute queue";
    return candidate;
  }
  info.has_compute = true;
  candidate.queue_family = static_cast<std::uint32_t>(compute - families.begin());

  const auto offered = enumerate<VkExtensionProperties>(
      [&](std::uint32_t* count, VkExtensionProperties* items) {
        return vk_.vkEnumerateDeviceExtensionProperties(handle, nullptr, count, items);
      },
      "list a device's extensions");
  const auto has = [&](std::string_view name) { return lists(offered, name); };
  candidate.is_subset = has(portability_subset);
  const auto optional = requirements().optional_device_extensions;
  std::copy_if(optional.begin(), optional.end(), std::back_inserter(candidate.extensions), has);
  info.imports_images = missing_extensions(requirements().dmabuf_image_extensions, candidate.extensions).empty();
  info.imports_buffers = missing_extensions(requirements().dmabuf_buffer_extensions, candidate.extensions).empty();
  if (has(VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME)) {
    VkPhysicalDeviceDriverProperties driver{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 both{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &driver};
    vk_.vkGetPhysicalDeviceProperties2(handle, &both);
    info.driver += fmt::format(", {}", driver.driverInfo);
    info.driver_id = static_cast<std::uint32_t>(driver.driverID);
  }
  return candidate;
}

std::vector<Instance::Candidate> Instance::candidates() const {
  auto handles = enumerate<VkPhysicalDevice>(
      [&](std::uint32_t* count, VkPhysicalDevice* items) {
        return vk_.vkEnumeratePhysicalDevices(host_.instance, count, items);
      },
      "list the Vulkan devices");
  std::stable_partition(handles.begin(), handles.end(), [&](VkPhysicalDevice handle) {
    VkPhysicalDeviceProperties properties{};
    vk_.vkGetPhysicalDeviceProperties(handle, &properties);
    return properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
  });
  std::vector<Candidate> result;
  for (VkPhysicalDevice handle : handles) {
    result.push_back(examine(handle));
    result.back().info.index = static_cast<int>(result.size()) - 1;
  }
  return result;
}

std::vector<DeviceInfo> infos_of(const std::vector<Instance::Candidate>& candidates) {
  std::vector<DeviceInfo> infos;
  infos.reserve(candidates.size());
  for (const Instance::Candidate& candidate : candidates) infos.push_back(candidate.info);
  return infos;
}

Device::Device(const HeadlessOptions& options, PFN_vkGetInstanceProcAddr loader, bool bare,
               const VkPhysicalDeviceFeatures& features, const MoreExtensions& more)
    : instance_(loader, options.on_debug_message), host_(instance_.host()) {
  const auto candidates = instance_.candidates();
  chosen_ = candidates[to_size(choose_device(infos_of(candidates), options.device).index)];
  host_.physical_device = chosen_.handle;
  host_.queue_family = chosen_.queue_family;
  if (bare) chosen_.extensions.clear();
  if (chosen_.is_subset) chosen_.extensions.push_back(portability_subset);
  chosen_.extensions.insert(chosen_.extensions.end(), more.names.begin(), more.names.end());
  host_.device_extensions = chosen_.extensions;
  host_.features = features;

  VkPhysicalDeviceSamplerYcbcrConversionFeatures ycbcr{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SAMPLER_YCBCR_CONVERSION_FEATURES};
  VkPhysicalDeviceFeatures2 offered{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, &ycbcr};
  if (!bare) instance_.vk().vkGetPhysicalDeviceFeatures2(chosen_.handle, &offered);
  host_.sampler_ycbcr_conversion = ycbcr.samplerYcbcrConversion == VK_TRUE;
  ycbcr.pNext = const_cast<void*>(more.features);  // Creating a device only reads the chain.

  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{
      VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, host_.queue_family, 1, &priority};
  const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                .pNext = &ycbcr,
                                .queueCreateInfoCount = 1,
                                .pQueueCreateInfos = &queue,
                                .enabledExtensionCount = static_cast<std::uint32_t>(chosen_.extensions.size()),
                                .ppEnabledExtensionNames = chosen_.extensions.data(),
                                .pEnabledFeatures = &features};
  const auto lock = lock_loader();
  check(instance_.vk().vkCreateDevice(chosen_.handle, &info, nullptr, &host_.device), "create a Vulkan device");
  instance_.vk().vkGetDeviceQueue(host_.device, host_.queue_family, 0, &queue_);
}

Device::~Device() {
  const auto lock = lock_loader();
  instance_.vk().vkDestroyDevice(host_.device, nullptr);
}

}  // namespace yuvgpu::vulkan
