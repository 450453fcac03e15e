#pragma once

#include <yuvgpu/vulkan/stream.hpp>

#include "support/screen.hpp"
#include "support/vulkan_rig.hpp"

namespace yuvgpu::test {

class VulkanScreen final : public Screen {
 public:
  VulkanScreen(const HeadlessOptions& device, const ScreenOptions& options);

  Rect draw(const AnyFrame& frame, const Rect& viewport, const Display& display) override;
  RgbImage read() override { return rig.read(image_, memory_format(options_.kind)); }
  void forget_history() override { stream_.forget_history(); }
  [[nodiscard]] ImportStatus import_status() const override { return stream_.import_status(); }
  [[nodiscard]] std::size_t programs() const override;

  /// Records before(commands), and then a pass around inside(commands). It submits them and waits.
  void render(const std::function<void(VkCommandBuffer)>& before, const std::function<void(VkCommandBuffer)>& inside);
  [[nodiscard]] vulkan::DrawPass pass() const {
    return {.render_pass = render_pass_.get(), .format = image_.declared.format};
  }

  VulkanRig rig;

 private:
  template <class Function>
  Function load(const char* name) const;
  void make_render_pass();
  void begin(VkCommandBuffer commands) const;

  ScreenOptions options_;
  HostImage image_;
  vulkan::Owned<VkImageView> view_;
  vulkan::Owned<VkRenderPass> render_pass_;
  vulkan::Owned<VkFramebuffer> framebuffer_;
  vulkan::Stream stream_;
};

}  // namespace yuvgpu::test
