#pragma once

#include <yuvgpu/vulkan/stream.hpp>

#include "support/host_pass.hpp"
#include "support/screen.hpp"

namespace yuvgpu::test {

class VulkanScreen final : public Screen {
 public:
  VulkanScreen(const HeadlessOptions& device, const ScreenOptions& options);

  Rect draw(const AnyFrame& frame, const Rect& viewport, const Display& display) override;
  RgbImage read() override { return rig.read(pass_.result(), memory_format(options_.kind)); }
  std::vector<RgbImage> texture(const Frame* frame, const Display& display, const TextureOptions& options) override;
  ImportStatus check_import(const AnyFrame& frame) override { return stream_.check_import(rig.own.queue(), frame); }
  void forget_history() override { stream_.forget_history(); }
  [[nodiscard]] ImportStatus import_status() const override { return stream_.import_status(); }
  [[nodiscard]] std::size_t programs() const override;

  /// Records before(commands), and then a pass around inside(commands). It submits them and waits.
  void render(const std::function<void(VkCommandBuffer)>& before, const std::function<void(VkCommandBuffer)>& inside);
  [[nodiscard]] vulkan::DrawPass pass() const { return pass_.described(); }

  VulkanRig rig;

 private:
  ScreenOptions options_;
  HostPass pass_;
  vulkan::Stream stream_;
};

}  // namespace yuvgpu::test
