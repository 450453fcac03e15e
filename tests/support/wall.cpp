#include "support/wall.hpp"

#include <yuvgpu/gl/stream.hpp>

#include "support/gl_calls.hpp"
#include "support/gl_window.hpp"
#include "support/vulkan_wall.hpp"

namespace yuvgpu::test {
namespace {

/// Its context is current for as long as it lives.
class GlWall final : public Wall {
 public:
  explicit GlWall(const HeadlessOptions& device) : rig_(device), current_(*rig_.own), window_(rig_, {96, 64}) {}

  void prepare(const FrameLayout& layout, const Description& description, const Display& display) override {
    window_.clear();
    renderer_.prepare(layout, description, display);
  }

  void update(int camera, const AnyFrame& frame, Deinterlace deinterlace) override {
    stream(camera).update(frame, deinterlace);
  }

  std::vector<Rect> paint(const std::vector<WallTile>& tiles) override {
    window_.clear();
    std::vector<Rect> pictures;
    for (const WallTile& tile : tiles) {
      window_.set_viewport(tile.viewport);
      pictures.push_back(window_.turned(stream(tile.camera).draw(tile.display)));
    }
    painted_.push_back(window_.read());
    return pictures;
  }

  std::vector<RgbImage> finish() override { return std::exchange(painted_, {}); }
  void remove(int camera) override { streams_.erase(camera); }
  void forget_picture(int camera) override { stream(camera).forget_picture(); }
  void forget_imports(int camera) override { stream(camera).forget_imports(); }
  [[nodiscard]] WallCounts counts() const override { return {links_.count(), uploads_.count(), dispatches_.count()}; }

 private:
  gl::Stream& stream(int camera) { return streams_.try_emplace(camera, renderer_).first->second; }

  GlRig rig_;
  gl::Device::Current current_;
  GlWindow window_;
  COUNTED_GL(glLinkProgram, links_);
  COUNTED_GL(glTexSubImage2D, uploads_);
  COUNTED_GL(glDispatchCompute, dispatches_);
  gl::Renderer renderer_;
  std::map<int, gl::Stream> streams_;
  std::vector<RgbImage> painted_;
};

}  // namespace

std::unique_ptr<Wall> make_wall(const HeadlessOptions& device) {
  if (device.backend == Backend::vulkan) return std::make_unique<VulkanWall>(device);
  return std::make_unique<GlWall>(device);
}

}  // namespace yuvgpu::test
