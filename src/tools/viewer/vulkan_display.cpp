#include "window/vulkan_window.hpp"
// GLFW declares its Vulkan functions only after Vulkan's header.

#include <yuvgpu/vulkan/converter.hpp>
#include <yuvgpu/vulkan/headless.hpp>

#include "tools/viewer/display.hpp"

namespace yuvgpu::view {
namespace {

constexpr VkImageSubresourceRange whole{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

void transition(const sample::VulkanWindow::Frame& frame, VkImageLayout from, VkImageLayout to) {
  const VkImageMemoryBarrier barrier{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                     nullptr,
                                     VK_ACCESS_TRANSFER_WRITE_BIT,
                                     VK_ACCESS_TRANSFER_WRITE_BIT,
                                     from,
                                     to,
                                     VK_QUEUE_FAMILY_IGNORED,
                                     VK_QUEUE_FAMILY_IGNORED,
                                     frame.image,
                                     whole};
  vkCmdPipelineBarrier(frame.commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, nullptr, 0,
                       nullptr, 1, &barrier);
}

void blit(const sample::VulkanWindow::Frame& frame, VkImage picture, const Framing& framing) {
  constexpr VkImageLayout written = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
  constexpr VkImageSubresourceLayers layer{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
  const VkClearColorValue black{{0, 0, 0, 1}};
  const Rect from = framing.from;
  const Rect to = framing.to;
  const VkImageBlit region{layer,
                           {{from.x, from.y, 0}, {from.x + from.width, from.y + from.height, 1}},
                           layer,
                           {{to.x, to.y, 0}, {to.x + to.width, to.y + to.height, 1}}};
  transition(frame, VK_IMAGE_LAYOUT_UNDEFINED, written);
  vkCmdClearColorImage(frame.commands, frame.image, written, &black, 1, &whole);
  transition(frame, written, written);
  vkCmdBlitImage(frame.commands, picture, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, frame.image, written, 1, &region,
                 framing.smooth ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
  transition(frame, written, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
}

/// The window goes by names, so an index is looked up in the list that `yuvgpu devices` shows.
std::string device_name(const std::string& wanted) {
  return wanted.empty() ? wanted : vulkan::open_headless({.device = wanted}).device().name;
}

class VulkanDisplay final : public Display {
 public:
  VulkanDisplay(Size size, const HeadlessOptions& options)
      : engine_("yuvgpu-view", size, device_name(options.device)), converter_(engine_.host()), cache_(options.import) {}

  [[nodiscard]] const sample::Window& window() const override { return engine_.window(); }
  [[nodiscard]] std::string device() const override { return "vulkan: " + engine_.device_name(); }
  [[nodiscard]] const ImportStatus& import_status() const override { return cache_.status(); }

  bool show(const Picture& picture, const Options& options, const Zoom& zoom) override {
    const Size size = output_size(options, picture.layout.size());
    if (!target_ || target_->size() != size) {
      target_.reset();
      image_objects_.run();
      image_ = engine_.make_image(image_objects_, size, VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
      target_ = converter_.make_target(image_);
    }
    vulkan::Planes& planes = cache_.planes_for(converter_, picture);
    const bool imported = picture.dmabuf().has_value();
    return engine_.draw([&](const sample::VulkanWindow::Frame& frame) {
      if (imported) {
        std::ignore = planes.acquire(frame.commands);  // A dequeued buffer is complete, so there is no fence.
      } else {
        planes.upload(frame.commands, picture.frame());
      }
      converter_.record(frame.commands, planes, *target_, options,
                        {.after = {VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                                   VK_ACCESS_TRANSFER_READ_BIT}});
      if (imported) planes.release(frame.commands);
      blit(frame, image_.image,
           zoom.framing(size, {static_cast<int>(frame.extent.width), static_cast<int>(frame.extent.height)}));
    });
  }

  RgbImage snapshot(const Picture& picture, const Options& options) override {
    return vulkan::open_headless({.device = engine_.device_name()}).convert(picture.frame(), options);
  }

 private:
  sample::VulkanWindow engine_;
  vulkan::Converter converter_;
  PlanesCache<vulkan::Converter, vulkan::Planes> cache_;
  sample::Cleanup image_objects_;
  vulkan::TargetImage image_;
  std::optional<vulkan::Target> target_;
};

}  // namespace

std::unique_ptr<Display> open_vulkan_display(Size size, const HeadlessOptions& options) {
  return std::make_unique<VulkanDisplay>(size, options);
}

}  // namespace yuvgpu::view
