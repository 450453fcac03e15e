#pragma once

#include <memory>
#include <yuvgpu/headless.hpp>

#include "vulkan/context.hpp"

// An instance and a device of our own, for headless use.
namespace yuvgpu::vulkan {

class Instance {
 public:
  /// With a handler, validation is on.
  Instance(PFN_vkGetInstanceProcAddr loader, std::function<void(std::string_view)> on_message);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance();

  struct Candidate {
    DeviceInfo info;
    VkPhysicalDevice handle = VK_NULL_HANDLE;
    std::uint32_t queue_family = 0;
    std::vector<const char*> extensions{};  ///< The optional ones that it has.
    bool is_subset = false;                 ///< It has only Vulkan's portability subset.
  };

  /// Discrete GPUs come first.
  [[nodiscard]] std::vector<Candidate> candidates() const;
  [[nodiscard]] const Functions& vk() const { return vk_; }

  /// With the instance's part filled in.
  [[nodiscard]] const Host& host() const { return host_; }

 private:
  [[nodiscard]] Candidate examine(VkPhysicalDevice handle) const;

  std::function<void(std::string_view)> on_message_;
  Host host_;
  Functions vk_;
  VkDebugUtilsMessengerEXT messenger_ = VK_NULL_HANDLE;
};

/// Further extensions to enable, and the chain of structures with their features. Tests use it to act as a renderer.
struct MoreExtensions {
  std::span<const char* const> names{};
  const void* features = nullptr;
};

class Device {
 public:
  /// It enables the optional extensions that the device has, unless `bare`, and these features.
  Device(const HeadlessOptions& options, PFN_vkGetInstanceProcAddr loader, bool bare = false,
         const VkPhysicalDeviceFeatures& features = {}, const MoreExtensions& more = {});
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device();

  [[nodiscard]] const DeviceInfo& info() const { return chosen_.info; }
  [[nodiscard]] const Host& host() const { return host_; }
  [[nodiscard]] VkQueue queue() const { return queue_; }

 private:
  Instance instance_;
  Instance::Candidate chosen_;
  Host host_;
  VkQueue queue_ = VK_NULL_HANDLE;
};

std::vector<DeviceInfo> infos_of(const std::vector<Instance::Candidate>& candidates);

/// open_headless() through any loader, and for tests, with another shape than the device's own.
Headless open_headless(const HeadlessOptions& options, PFN_vkGetInstanceProcAddr loader,
                       std::optional<plan::KernelSettings> settings = {});

}  // namespace yuvgpu::vulkan
