#pragma once

#include <epoxy/gl.h>

#include <deque>
#include <yuvgpu/gl/stream.hpp>

#include "video_wall/cell.hpp"
#include "video_wall/frame_kinds.hpp"

namespace wall {

/// Draws the wall into the bound framebuffer. Its context, of OpenGL 3.2 or later, must be current while it lives.
class GlWall {
 public:
  /// Other threads call wake() when there is something new to draw.
  GlWall(const std::vector<std::string>& paths, const std::function<void()>& wake);
  ~GlWall() { wait_for_last_repaint(); }

  void repaint(yuvgpu::Size size);

  [[nodiscard]] const std::deque<Cell>& cells() const { return cells_; }

 private:
  struct DeleteFence {
    void operator()(GLsync fence) const { glDeleteSync(fence); }
  };

  void wait_for_last_repaint();
  void update(Cell& cell, yuvgpu::gl::Stream& stream);

  std::deque<Cell> cells_;
  yuvgpu::gl::Renderer renderer_;
  std::vector<yuvgpu::gl::Stream> streams_;  // One for each cell.
  FrameKinds prepared_;
  std::unique_ptr<std::remove_pointer_t<GLsync>, DeleteFence> last_repaint_;
};

}  // namespace wall
