#include "window/vulkan_pass.hpp"
// GLFW declares its Vulkan functions only after Vulkan's header.

#include <cstring>
#include <yuvgpu/vulkan/headless.hpp>

#include "base/fail.hpp"
#include "tools/viewer/screen.hpp"
#include "tools/viewer/vulkan_chequerboard.hpp"
#include "tools/viewer/vulkan_overlay.hpp"

namespace yuvgpu::view {
namespace {

/// The window goes by names, so an index is looked up in the list that `yuvgpu devices` shows.
std::string device_name(const std::string& wanted) {
  return wanted.empty() ? wanted : vulkan::open_headless({.device = wanted}).device().name;
}

/// An image that the CPU's pictures of one size are copied into.
class UploadedImage {
 public:
  UploadedImage(const windowing::VulkanWindow& engine, const RgbImage& like)
      : size_(like.size()), image_(engine.make_image(objects_, size_, VK_IMAGE_USAGE_TRANSFER_SRC_BIT).image) {
    VkDevice device = engine.host().device;
    buffer_ = objects_.make(device, vkCreateBuffer, vkDestroyBuffer,
                            VkBufferCreateInfo{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                               .size = like.bytes().size(),
                                               .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT});
    VkMemoryRequirements needs{};
    vkGetBufferMemoryRequirements(device, buffer_, &needs);
    VkDeviceMemory memory =
        engine.allocate(objects_, needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    windowing::check(vkBindBufferMemory(device, buffer_, memory, 0), "bind memory");
    windowing::check(vkMapMemory(device, memory, 0, VK_WHOLE_SIZE, 0, &mapped_), "map memory");
  }

  [[nodiscard]] Size size() const { return size_; }

  /// Leaves it ready for a blit.
  VkImage upload(VkCommandBuffer commands, const RgbImage& picture) {
    std::memcpy(mapped_, picture.bytes().data(), picture.bytes().size());
    const VkBufferImageCopy whole{
        .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
        .imageExtent = {static_cast<std::uint32_t>(size_.width), static_cast<std::uint32_t>(size_.height), 1}};
    windowing::transition(commands, image_, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(commands, buffer_, image_, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &whole);
    windowing::transition(commands, image_, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, windowing::for_blit.layout);
    return image_;
  }

 private:
  windowing::Cleanup objects_;
  Size size_;
  VkImage image_;
  VkBuffer buffer_ = VK_NULL_HANDLE;
  void* mapped_ = nullptr;
};

class VulkanScreen final : public Screen {
 public:
  VulkanScreen(Size size, const HeadlessOptions& options)
      : engine_("yuvgpu-view", size, device_name(options.device)),
        pass_(engine_),
        stream_(engine_.host(), 1, options.import) {}

  [[nodiscard]] const windowing::Window& window() const override { return engine_.window(); }
  [[nodiscard]] std::string device() const override { return "vulkan: " + engine_.device_name(); }
  [[nodiscard]] const ImportStatus& import_status() const override { return stream_.import_status(); }
  void forget_imports() override { stream_.forget_imports(); }

  void upload_font() override {
    overlay_.reset();  // Dear ImGui has one backend at a time.
    engine_.run([&](VkCommandBuffer commands) {
      overlay_ = std::make_unique<VulkanOverlay>(engine_, pass_.described().render_pass, commands);
    });
  }

  void remember(const Frame& frame, const Options& options) override {
    engine_.run([&](VkCommandBuffer commands) { stream_.record(commands, frame, options, windowing::for_blit); });
  }

  bool show(const Scene& scene) override {
    if (scene.pixels.dmabuf()) stream_.check_import(engine_.queue(), scene.pixels);
    bool fits = false;
    const bool presented = engine_.draw([&](const windowing::VulkanWindow::Frame& frame) {
      windowing::clear(frame);
      // A window that has just been resized may be too small for the patches.
      fits = frame.size() == scene.window;
      if (!fits) return windowing::finish(frame, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
      blit_pictures(frame, scene);
      VkImageView with_alpha = VK_NULL_HANDLE;
      if (scene.chequerboard) with_alpha = stream_.record(frame.commands, scene.pixels, scene.options).view;
      if (scene.fitted)
        stream_.prepare_draw(frame.commands, scene.pixels, pass_.described(), scene.fitted->area,
                             scene.fitted->display);
      pass_.run(frame, windowing::being_written, [&] {
        if (scene.fitted) stream_.draw(frame.commands);
        if (scene.chequerboard) chequerboard().draw(frame.commands, with_alpha, scene.video, *scene.chequerboard);
        if (scene.gui != nullptr) VulkanOverlay::draw(frame.commands, *scene.gui);
      });
    });
    return presented && fits;
  }

  [[nodiscard]] Headless open_converter() const override {
    return vulkan::open_headless({.device = engine_.device_name()});
  }

 private:
  VulkanChequerboard& chequerboard() {
    if (!chequerboard_)
      chequerboard_ = std::make_unique<VulkanChequerboard>(engine_.host().device, pass_.described().render_pass);
    return *chequerboard_;
  }

  void blit_pictures(const windowing::VulkanWindow::Frame& frame, const Scene& scene) {
    const auto blit = [&](VkImage image, const std::vector<Patch>& patches) {
      for (const Patch& patch : patches)
        windowing::blit(frame, image, patch.from, patch.to, scene.smooth ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
    };
    if (!scene.video.empty() && !scene.chequerboard)
      blit(stream_.record(frame.commands, scene.pixels, scene.options, windowing::for_blit).image, scene.video);
    if (scene.drawn == nullptr) return;
    if (!drawn_ || drawn_->size() != scene.drawn->size())
      drawn_ = std::make_unique<UploadedImage>(engine_, *scene.drawn);
    blit(drawn_->upload(frame.commands, *scene.drawn), scene.drawn_patches);
  }

  windowing::VulkanWindow engine_;
  windowing::WindowPass pass_;
  vulkan::Stream stream_;
  std::unique_ptr<UploadedImage> drawn_;
  std::unique_ptr<VulkanOverlay> overlay_;
  std::unique_ptr<VulkanChequerboard> chequerboard_;
};

}  // namespace

std::unique_ptr<Screen> open_vulkan_screen(Size size, const HeadlessOptions& options) {
  if (options.stage == Stage::fragment) fail(ErrorCode::unavailable, "the fragment stage is for gl and gles");
  return std::make_unique<VulkanScreen>(size, options);
}

}  // namespace yuvgpu::view
