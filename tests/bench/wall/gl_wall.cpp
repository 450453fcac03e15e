#include <algorithm>
#include <deque>
#include <yuvgpu/gl/stream.hpp>

#include "bench/wall/counting.hpp"
#include "bench/wall/wall.hpp"
#include "support/gl_rig.hpp"

namespace yuvgpu::bench::wall {
namespace {

/// Its context is current for as long as it lives, so there can be only one at a time.
class GlWall final : public Wall {
 public:
  explicit GlWall(const HeadlessOptions& device)
      : rig_(device),
        current_(*rig_.own),
        texture_(test::GlRig::make_texture(GL_RGBA8, attachment_size)),
        framebuffer_(test::GlRig::make_framebuffer(texture_)) {}

  void prepare(const Frame& frame) override { renderer_.prepare(frame.layout(), frame.description()); }

  void wait_for_turn() override {
    if (fences_.size() < frames_in_flight) return;
    glClientWaitSync(fences_.front().get(), GL_SYNC_FLUSH_COMMANDS_BIT, GL_TIMEOUT_IGNORED);
    fences_.pop_front();
  }

  void repaint(std::span<const Camera> cameras) override {
    while (streams_.size() < cameras.size()) streams_.emplace_back(renderer_);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_);
    // A driver may flush its draws at each upload, so all uploads come first.
    for (std::size_t i = 0; i < cameras.size(); ++i) {
      if (cameras[i].is_new) streams_[i].update(cameras[i].frame);
    }
    for (std::size_t i = 0; i < cameras.size(); ++i) {
      const Rect& tile = cameras[i].viewport;
      glViewport(tile.x, attachment_size.height - tile.y - tile.height, tile.width, tile.height);
      streams_[i].draw();
    }
    fences_.emplace_back(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0));
    glFlush();
  }

  void finish() override { glFinish(); }

  RgbImage read() override {
    const RgbImage bottom_up = rig_.read(texture_, RgbFormat::rgba8, attachment_size);
    RgbImage upright(RgbFormat::rgba8, attachment_size);
    auto next = upright.bytes().begin();
    for (int y = attachment_size.height - 1; y >= 0; --y) next = std::ranges::copy(bottom_up.view().row(y), next).out;
    return upright;
  }

 private:
  struct DeleteFence {
    void operator()(GLsync fence) const { glDeleteSync(fence); }
  };

  test::GlRig rig_;
  gl::Device::Current current_;
  GlCounting counting_;
  GLuint texture_;  // These two go with the context.
  GLuint framebuffer_;
  gl::Renderer renderer_;
  std::vector<gl::Stream> streams_;
  std::deque<std::unique_ptr<std::remove_pointer_t<GLsync>, DeleteFence>> fences_;
};

}  // namespace

std::unique_ptr<Wall> make_gl_wall(const HeadlessOptions& device) { return std::make_unique<GlWall>(device); }

}  // namespace yuvgpu::bench::wall
