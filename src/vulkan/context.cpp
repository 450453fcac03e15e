#include "vulkan/context.hpp"

#include "base/text.hpp"
#include "vulkan/loader_lock.hpp"

namespace yuvgpu::vulkan {
namespace {

void check_version(std::uint32_t version, const char* whose) {
  if (version < requirements().api_version) {
    fail(ErrorCode::unsupported, "Vulkan 1.1 is needed, and the {} has {}", whose, version_text(version));
  }
}

/// 0 if the device has neither Vulkan 1.2 nor the extension that tells.
std::uint32_t driver_id_of(const Functions& vk, VkPhysicalDevice device, const VkPhysicalDeviceProperties& known) {
  std::uint32_t count = 0;
  vk.vkEnumerateDeviceExtensionProperties(device, nullptr, &count, nullptr);
  std::vector<VkExtensionProperties> extensions(count);
  vk.vkEnumerateDeviceExtensionProperties(device, nullptr, &count, extensions.data());
  const auto tells_driver = [](const VkExtensionProperties& extension) {
    return std::string_view(extension.extensionName) == VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME;
  };
  if (known.apiVersion < VK_API_VERSION_1_2 && std::ranges::none_of(extensions, tells_driver)) return 0;
  VkPhysicalDeviceDriverProperties driver{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
  VkPhysicalDeviceProperties2 answer{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &driver};
  vk.vkGetPhysicalDeviceProperties2(device, &answer);
  return driver.driverID;
}

void check_queue_family(const Functions& vk, const Host& host) {
  const auto families = queue_families(vk, host.physical_device);
  if (host.queue_family >= families.size()) {
    refuse("there is no queue family {}: the device has {}", host.queue_family, families.size());
  }
  if ((families[host.queue_family].queueFlags & requirements().queue_flags) == 0) {
    fail(ErrorCode::unsupported, "queue family {} lacks VK_QUEUE_COMPUTE_BIT", host.queue_family);
  }
}

}  // namespace

Context::Context(const Host& declared) : host(declared) {
  if (host.instance == VK_NULL_HANDLE) refuse("the host's instance is null");
  if (host.physical_device == VK_NULL_HANDLE) refuse("the host's physical_device is null");
  if (host.device == VK_NULL_HANDLE) refuse("the host's device is null");
  check_version(host.api_version, "instance");
  vk = load_functions(host.get_instance_proc_addr != nullptr ? host.get_instance_proc_addr : system_loader(),
                      host.instance, host.device);
  vk.vkGetPhysicalDeviceProperties(host.physical_device, &properties);
  vk.vkGetPhysicalDeviceMemoryProperties(host.physical_device, &memory);
  check_version(properties.apiVersion, "device");
  check_queue_family(vk, host);
  can_draw = (queue_families(vk, host.physical_device)[host.queue_family].queueFlags & VK_QUEUE_GRAPHICS_BIT) != 0;
  if ((host.memory.allocate == nullptr) != (host.memory.release == nullptr))
    refuse("the host's memory callbacks must have both allocate and release, or neither");

  settings = plan::settings_for_vulkan(properties.vendorID, driver_id_of(vk, host.physical_device, properties));
  specializes_late = settings.traits.specializes_late;

  const Requirements& needs = requirements();
  std::vector<const char*> enabled(host.device_extensions.begin(), host.device_extensions.end());
  if (std::min(host.api_version, properties.apiVersion) >= VK_API_VERSION_1_2) {
    enabled.push_back(VK_KHR_IMAGE_FORMAT_LIST_EXTENSION_NAME);
  }
  missing_for_images = missing_extensions(needs.dmabuf_image_extensions, enabled);
  missing_for_buffers = missing_extensions(needs.dmabuf_buffer_extensions, enabled);
  if (missing_for_buffers.empty() && vk.vkGetMemoryFdPropertiesKHR == nullptr) {
    refuse("{} is declared, but the device was made without it", VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME);
  }
  if (missing_extensions(needs.fence_extensions, enabled).empty()) {
    if (vk.vkImportSemaphoreFdKHR == nullptr) {
      refuse("{} is declared, but the device was made without it", VK_KHR_EXTERNAL_SEMAPHORE_FD_EXTENSION_NAME);
    }
    const VkPhysicalDeviceExternalSemaphoreInfo question{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_SEMAPHORE_INFO,
                                                         nullptr, VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT};
    VkExternalSemaphoreProperties answer{VK_STRUCTURE_TYPE_EXTERNAL_SEMAPHORE_PROPERTIES};
    vk.vkGetPhysicalDeviceExternalSemaphoreProperties(host.physical_device, &question, &answer);
    imports_fences = (answer.externalSemaphoreFeatures & VK_EXTERNAL_SEMAPHORE_FEATURE_IMPORTABLE_BIT) != 0;
    exports_fences = (answer.externalSemaphoreFeatures & VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT) != 0;
  }
  has_debug_names_ = vk.vkSetDebugUtilsObjectNameEXT != nullptr &&
                     missing_extensions(needs.optional_instance_extensions, host.instance_extensions).empty();
  host.instance_extensions = host.device_extensions = {};
}

void Context::set_name(VkObjectType type, std::uint64_t handle, const std::string& name) const {
  if (!has_debug_names_) return;
  const VkDebugUtilsObjectNameInfoEXT info{VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, nullptr, type, handle,
                                           name.c_str()};
  const auto lock = lock_loader();
  vk.vkSetDebugUtilsObjectNameEXT(host.device, &info);
}

Label::Label(const Context& context, VkCommandBuffer commands, const char* name)
    : context_(context), commands_(commands) {
  const VkDebugUtilsLabelEXT label{VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT, nullptr, name};
  if (context.has_debug_names()) context.vk.vkCmdBeginDebugUtilsLabelEXT(commands, &label);
}

Label::~Label() {
  if (context_.has_debug_names()) context_.vk.vkCmdEndDebugUtilsLabelEXT(commands_);
}

bool Context::supports(VkFormat format, VkImageTiling tiling, VkFormatFeatureFlags features) const {
  VkFormatProperties has{};
  vk.vkGetPhysicalDeviceFormatProperties(host.physical_device, format, &has);
  return ((tiling == VK_IMAGE_TILING_OPTIMAL ? has.optimalTilingFeatures : has.linearTilingFeatures) & features) ==
         features;
}

std::optional<VkDrmFormatModifierPropertiesEXT> Context::modifier_properties(VkFormat format,
                                                                             std::uint64_t modifier) const {
  VkDrmFormatModifierPropertiesListEXT list{VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT};
  VkFormatProperties2 answer{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &list};
  vk.vkGetPhysicalDeviceFormatProperties2(host.physical_device, format, &answer);
  std::vector<VkDrmFormatModifierPropertiesEXT> listed(list.drmFormatModifierCount);
  list.pDrmFormatModifierProperties = listed.data();
  vk.vkGetPhysicalDeviceFormatProperties2(host.physical_device, format, &answer);
  for (const VkDrmFormatModifierPropertiesEXT& entry : listed) {
    if (entry.drmFormatModifier == modifier) return entry;
  }
  return std::nullopt;
}

bool Context::filters(VkFormat format, std::uint64_t modifier) const {
  const auto listed = modifier_properties(format, modifier);
  if (!listed || (listed->drmFormatModifierTilingFeatures & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT) == 0)
    return false;
  if (properties.apiVersion < VK_API_VERSION_1_3) return true;
  // Vulkan 1.3 has a second list, which the validation layer goes by. Lavapipe 25 leaves it empty.
  VkDrmFormatModifierPropertiesList2EXT second{VK_STRUCTURE_TYPE_DRM_FORMAT_MODIFIER_PROPERTIES_LIST_2_EXT};
  VkFormatProperties2 answer{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &second};
  vk.vkGetPhysicalDeviceFormatProperties2(host.physical_device, format, &answer);
  return second.drmFormatModifierCount != 0;
}

int Context::max_texture_side() const {
  return static_cast<int>(std::min(properties.limits.maxImageDimension2D, 1U << 30U));
}

std::vector<VkQueueFamilyProperties> queue_families(const Functions& vk, VkPhysicalDevice device) {
  std::uint32_t count = 0;
  vk.vkGetPhysicalDeviceQueueFamilyProperties(device, &count, nullptr);
  std::vector<VkQueueFamilyProperties> families(count);
  vk.vkGetPhysicalDeviceQueueFamilyProperties(device, &count, families.data());
  return families;
}

std::string missing_extensions(std::span<const char* const> wanted, std::span<const char* const> present) {
  std::string missing;
  for (const std::string_view name : wanted) {
    const auto same = [&](const char* other) { return other != nullptr && name == other; };
    if (std::none_of(present.begin(), present.end(), same)) append_item(missing, name);
  }
  return missing;
}

std::string version_text(std::uint32_t version) {
  return fmt::format("{}.{}.{}", VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version),
                     VK_API_VERSION_PATCH(version));
}

}  // namespace yuvgpu::vulkan
