#pragma once

#include <deque>
#include <map>
#include <yuvgpu/vulkan/stream.hpp>

#include "support/host_pass.hpp"
#include "support/interposer.hpp"
#include "support/wall.hpp"

namespace yuvgpu::test {

class VulkanWall final : public Wall {
 public:
  static constexpr int frames_in_flight = 3;

  explicit VulkanWall(const HeadlessOptions& device, const PassOptions& options = {});
  ~VulkanWall() override;

  void prepare(const FrameLayout& layout, const Description& description, const Display& display = {}) override {
    renderer->prepare(layout, description, pass->described(), display);
  }
  void update(int camera, const AnyFrame& frame, Deinterlace deinterlace = Deinterlace::adaptive) override {
    stream(camera).update(commands(), frame, deinterlace);
  }
  std::vector<Rect> paint(const std::vector<WallTile>& tiles) override;
  std::vector<RgbImage> finish() override;
  void remove(int camera) override { streams_.erase(camera); }
  void forget_picture(int camera) override { stream(camera).forget_picture(); }
  void forget_imports(int camera) override { stream(camera).forget_imports(); }
  [[nodiscard]] WallCounts counts() const override { return {driver.pipelines, driver.uploads, driver.dispatches}; }

  vulkan::Stream& stream(int camera) { return streams_.try_emplace(camera, *renderer).first->second; }

  /// Those of the frame that is being recorded. If there is none, this waits for the oldest and starts one.
  VkCommandBuffer commands();

  /// Ends the frame with the pass around inside().
  void submit(const std::function<void(VkCommandBuffer)>& inside);

  /// Throws away what has been recorded of the frame.
  void discard() { commands_ = frames_[next_].submission.begin(); }

  Interposer driver;
  VulkanRig rig;
  std::optional<HostPass> pass;
  std::optional<vulkan::Renderer> renderer;

 private:
  struct FrameInFlight {
    FrameInFlight(const VulkanRig& rig, Size size);

    vulkan::Submission submission;
    vulkan::Buffer result;
    bool is_submitted = false;
  };

  void collect(FrameInFlight& frame);

  Size size_;
  std::deque<FrameInFlight> frames_;
  std::size_t next_ = 0;
  VkCommandBuffer commands_ = VK_NULL_HANDLE;
  std::vector<RgbImage> painted_;
  std::map<int, vulkan::Stream> streams_;
};

}  // namespace yuvgpu::test
