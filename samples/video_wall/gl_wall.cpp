#include "video_wall/gl_wall.hpp"

#include "video_wall/grid.hpp"

namespace wall {

GlWall::GlWall(const std::vector<std::string>& paths, const std::function<void()>& wake) {
  for (const std::string& path : paths) {
    cells_.emplace_back(path, wake);
    streams_.emplace_back(renderer_);
  }
}

void GlWall::repaint(yuvgpu::Size size) {
  wait_for_last_repaint();
  for (Cell& cell : cells_) cell.release_replaced_frame();

  const std::vector<yuvgpu::Rect> tiles = grid(cells_.size(), size);
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const yuvgpu::Rect& tile = tiles[i];
    glViewport(tile.x, size.height - tile.y - tile.height, tile.width, tile.height);  // GL counts from the bottom.
    try {
      update(cells_[i], streams_[i]);
      streams_[i].draw(display);
    } catch (const std::exception& error) {
      streams_[i].forget_imports();
      streams_[i].forget_picture();
      cells_[i].fail(error);
      streams_[i].draw(display);  // Only the background.
    }
  }
  last_repaint_.reset(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0));
}

/// Swapping buffers does not wait for the GPU, which may still be reading a camera's buffer.
void GlWall::wait_for_last_repaint() {
  if (!last_repaint_) return;
  constexpr GLuint64 one_second = 1'000'000'000;
  while (glClientWaitSync(last_repaint_.get(), GL_SYNC_FLUSH_COMMANDS_BIT, one_second) == GL_TIMEOUT_EXPIRED) {
  }
}

void GlWall::update(Cell& cell, yuvgpu::gl::Stream& stream) {
  const std::optional<NewFrame> next = cell.take();
  if (!next) return;  // The stream still has its picture.
  if (!prepared_.contains(next->frame)) {
    renderer_.prepare(next->frame.layout(), next->frame.description(), display);
    prepared_.add(next->frame);
  }
  if (!next->follows_last) stream.forget_history();
  stream.update(next->frame);
  cell.keep(next->frame);
  cell.report(stream.import_status());
}

}  // namespace wall
