#pragma once

#include <memory>
#include <span>
#include <yuvgpu/headless.hpp>

// Many cameras in one attachment, as a video wall draws them.
namespace yuvgpu::bench::wall {

inline constexpr Size attachment_size{1920, 1080};
inline constexpr int frames_in_flight = 3;

/// What one camera shows in one repaint.
struct Camera {
  Frame frame;
  bool is_new = true;  ///< False if the last repaint had the same frame.
  Rect viewport{};     ///< From the top left corner.
};

/// One way to draw a wall. Each repaint has the same cameras in the same order.
class Wall {
 public:
  virtual ~Wall() = default;

  /// Builds the pipelines for such frames ahead of time, if it can.
  virtual void prepare(const Frame& /*frame*/) {}

  /// Waits for the repaint that was `frames_in_flight` before the next. Call it before each repaint.
  virtual void wait_for_turn() = 0;

  /// Records and submits.
  virtual void repaint(std::span<const Camera> cameras) = 0;

  /// Waits for all repaints. Call it before another wall draws.
  virtual void finish() = 0;

  /// After finish().
  virtual RgbImage read() = 0;
};

class SharedDevice;

enum class VulkanWay {
  renderer,
  renderer_with_callbacks,  ///< Its memory comes from Host::memory.
  separate_streams,         ///< Each is a Stream(host, frames_in_flight), and is given its frame at each repaint.
};

std::unique_ptr<Wall> make_vulkan_wall(const SharedDevice& device, VulkanWay way);
std::unique_ptr<Wall> make_gl_wall(const HeadlessOptions& device);

enum class PlaceboWay {
  fast,  ///< pl_render_fast_params. It takes one bilinear sample however much it shrinks, so fine detail aliases.
  antialiased,  ///< The same with a triangle filter for shrinking. Like yuvgpu, it then reads every pixel.
};

/// It takes only NV12 in BT.709, with frames of one size.
std::unique_ptr<Wall> make_placebo_wall(const SharedDevice& device, PlaceboWay way);

struct Devices {
  std::string vulkan_name;  ///< Its whole name, which libplacebo needs.
  HeadlessOptions gl;
};

/// 16 identical cameras in a grid: what each way to draw them builds, allocates and uploads, and how long it takes.
void print_grid_table(const Devices& devices, int rounds);

/// Mixed cameras in tiles that change size: what is built during playback, with and without Renderer::prepare().
void print_tour_table(const Devices& devices);

}  // namespace yuvgpu::bench::wall
