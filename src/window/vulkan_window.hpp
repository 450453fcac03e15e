#pragma once

#include <vulkan/vulkan.h>

#include <functional>
#include <optional>
#include <vector>
#include <yuvgpu/vulkan/host.hpp>
#include <yuvgpu/vulkan/target.hpp>

#include "window/window.hpp"

// The engine that the Vulkan samples embed yuvgpu in: a device, a swapchain and one frame in flight.
namespace windowing {

void check(VkResult result, const char* action);

/// Destroys Vulkan objects in the reverse order of their making.
class Cleanup {
 public:
  Cleanup() = default;
  Cleanup(const Cleanup&) = delete;
  Cleanup& operator=(const Cleanup&) = delete;
  ~Cleanup() { run(); }

  void add(std::function<void()> step) { steps_.push_back(std::move(step)); }
  void run() {
    for (; !steps_.empty(); steps_.pop_back()) steps_.back()();
  }

  template <class Info, class Handle>
  Handle make(VkDevice device, VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
              void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*), const Info& info) {
    Handle handle = VK_NULL_HANDLE;
    check(create(device, &info, nullptr, &handle), "create an object");
    add([=] { destroy(device, handle, nullptr); });
    return handle;
  }

 private:
  std::vector<std::function<void()>> steps_;
};

/// What is drawn on a window.
enum class Shading {
  codes,         ///< Values for the screen. The swapchain is UNORM, if it can be.
  linear_light,  ///< The swapchain is sRGB, if it can be, and so encodes them.
};

class VulkanWindow {
 public:
  /// `device` is part of a GPU's name; empty prefers a real one.
  VulkanWindow(const char* title, yuvgpu::Size size, const std::string& device = {}, Shading shading = Shading::codes);

  struct Frame {
    VkCommandBuffer commands;
    VkImage image;  ///< To be left in PRESENT_SRC_KHR.
    VkImageView view;
    VkExtent2D extent;

    [[nodiscard]] yuvgpu::Size size() const {
      return {static_cast<int>(extent.width), static_cast<int>(extent.height)};
    }
  };

  /// Has record() fill a command buffer, submits and presents it, and waits. False if there was nothing to draw on.
  bool draw(const std::function<void(const Frame&)>& record);

  /// Has record() fill a command buffer that draws nothing on the window, submits it, and waits.
  void run(const std::function<void(VkCommandBuffer)>& record);

  /// An image for video, in a format whose bytes reach the screen unchanged.
  yuvgpu::vulkan::TargetImage make_image(Cleanup& owner, yuvgpu::Size size, VkImageUsageFlags usage) const;
  VkDeviceMemory allocate(Cleanup& owner, const VkMemoryRequirements& needs, VkMemoryPropertyFlags properties) const;
  VkImageView make_view(Cleanup& owner, VkImage image, VkFormat format) const;

  [[nodiscard]] const Window& window() const { return window_; }
  [[nodiscard]] const yuvgpu::vulkan::Host& host() const { return host_; }
  [[nodiscard]] VkQueue queue() const { return queue_; }
  [[nodiscard]] const std::string& device_name() const { return device_name_; }
  [[nodiscard]] VkFormat format() const { return surface_format_.format; }

 private:
  struct Backbuffer {
    VkImage image;
    VkImageView view;
    VkSemaphore drawn;
  };

  void choose_device(const std::string& wanted);
  void make_device();
  void make_swapchain();
  void fill_commands(const std::function<void(VkCommandBuffer)>& record);

  Window window_;
  Cleanup objects_;
  Cleanup swapchain_objects_;
  yuvgpu::vulkan::Host host_;
  std::string device_name_;
  std::vector<const char*> extensions_;
  VkSurfaceKHR surface_ = VK_NULL_HANDLE;
  VkSurfaceFormatKHR surface_format_{};
  VkQueue queue_ = VK_NULL_HANDLE;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
  VkSemaphore acquired_ = VK_NULL_HANDLE;
  VkSwapchainKHR swapchain_ = VK_NULL_HANDLE;
  VkExtent2D extent_{};
  yuvgpu::Size made_for_;
  std::vector<Backbuffer> backbuffers_;
};

}  // namespace windowing
