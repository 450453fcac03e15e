#include <deque>
#include <yuvgpu/vulkan/stream.hpp>

#include "video_wall/cell.hpp"
#include "video_wall/frame_kinds.hpp"
#include "video_wall/grid.hpp"
#include "video_wall/show.hpp"
#include "window/vulkan_pass.hpp"

namespace wall {
namespace {

using yuvgpu::vulkan::DrawPass;
using yuvgpu::vulkan::Tile;

/// The engine waits for each repaint. With more in flight, a cell would have to keep a replaced frame for as many.
constexpr int frames_in_flight = 1;

class VulkanWall {
 public:
  VulkanWall(const windowing::VulkanWindow& engine, const std::vector<std::string>& paths)
      : window_pass_(engine), renderer_(engine.host(), frames_in_flight) {
    for (const std::string& path : paths) {
      cells_.emplace_back(path, glfwPostEmptyEvent);
      streams_.emplace_back(renderer_);
    }
  }

  void repaint(const windowing::VulkanWindow::Frame& target) {
    renderer_.next_frame();
    for (Cell& cell : cells_) cell.release_replaced_frame();

    DrawPass pass = window_pass_.described();
    pass.render_area = {0, 0, target.size().width, target.size().height};
    const std::vector<yuvgpu::Rect> viewports = grid(cells_.size(), target.size());

    // Uploads and barriers cannot be recorded inside a render pass, so all of them come first.
    std::vector<Tile> tiles(cells_.size());
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      try {
        update(target.commands, cells_[i], streams_[i], pass);
        tiles[i] = streams_[i].prepare_draw(target.commands, pass, viewports[i], display);
      } catch (const std::exception& error) {
        streams_[i].forget_imports();
        streams_[i].forget_picture();
        cells_[i].fail(error);
        tiles[i] = streams_[i].prepare_draw(target.commands, pass, viewports[i], display);  // Only the background.
      }
    }
    window_pass_.run(target, VK_IMAGE_LAYOUT_UNDEFINED, [&] {
      for (std::size_t i = 0; i < tiles.size(); ++i) streams_[i].draw(target.commands, tiles[i]);
    });
  }

 private:
  void update(VkCommandBuffer commands, Cell& cell, yuvgpu::vulkan::Stream& stream, const DrawPass& pass) {
    const std::optional<NewFrame> next = cell.take();
    if (!next) return;  // The stream still has its picture.
    if (!prepared_.contains(next->frame)) {
      renderer_.prepare(next->frame.layout(), next->frame.description(), pass, display);
      prepared_.add(next->frame);
    }
    if (!next->follows_last) stream.forget_history();
    stream.update(commands, next->frame);
    cell.keep(next->frame);
    cell.report(stream.import_status());
  }

  windowing::WindowPass window_pass_;
  std::deque<Cell> cells_;
  yuvgpu::vulkan::Renderer renderer_;
  std::vector<yuvgpu::vulkan::Stream> streams_;  // One for each cell.
  FrameKinds prepared_;
};

}  // namespace

void show_on_vulkan(const std::vector<std::string>& paths) {
  windowing::VulkanWindow engine("yuvgpu video wall on Vulkan", initial_size);
  VulkanWall wall(engine, paths);
  while (engine.window().open()) {
    const bool was_shown = engine.draw([&](const windowing::VulkanWindow::Frame& target) { wall.repaint(target); });
    if (was_shown) {
      glfwWaitEvents();  // A new frame is an event too.
    } else {
      glfwWaitEventsTimeout(0.02);  // The window is minimised, or its size has just changed.
    }
  }
}

}  // namespace wall
