#pragma once

#include <vulkan/vulkan_core.h>

#include <memory>
#include <vector>
#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/display.hpp>

#include "support/rig.hpp"

// A host that draws frames into a framebuffer of its own, behind one interface for GL and Vulkan.
namespace yuvgpu::test {

struct ScreenOptions {
  Size size{96, 64};
  TargetKind kind = TargetKind::rgba8;  ///< Any but bgra8 and rgba16.
  bool dynamic_rendering = false;       ///< On Vulkan, in place of a VkRenderPass.
  ImportOptions import{};
  bool tells_render_area = false;              ///< On Vulkan.
  PFN_vkGetInstanceProcAddr loader = nullptr;  ///< On Vulkan, in place of the system's.
};

/// All rectangles and pictures count from the top left corner.
class Screen {
 public:
  virtual ~Screen() = default;

  /// Clears everything to opaque magenta, draws, and waits.
  virtual Rect draw(const AnyFrame& frame, const Rect& viewport, const Display& display = {}) = 0;
  virtual RgbImage read() = 0;

  /// The levels of Stream::texture() as they are stored. With a frame, it updates the stream first.
  virtual std::vector<RgbImage> texture(const Frame* frame, const Display& display = {},
                                        const TextureOptions& options = {}) = 0;

  virtual ImportStatus check_import(const AnyFrame& frame) = 0;
  virtual void forget_history() = 0;
  [[nodiscard]] virtual ImportStatus import_status() const = 0;

  /// How many programs have been built for drawing.
  [[nodiscard]] virtual std::size_t programs() const = 0;
};

std::unique_ptr<Screen> make_gl_screen(const HeadlessOptions& device, const ScreenOptions& options);
std::unique_ptr<Screen> make_vulkan_screen(const HeadlessOptions& device, const ScreenOptions& options);

inline std::unique_ptr<Screen> make_screen(const HeadlessOptions& device, const ScreenOptions& options = {}) {
  return device.backend == Backend::vulkan ? make_vulkan_screen(device, options) : make_gl_screen(device, options);
}

inline Size size_of_level(Size first, int level) {
  return {std::max(first.width >> level, 1), std::max(first.height >> level, 1)};
}

/// A copy of a part of a picture.
inline RgbImage part_of(const RgbView& picture, const Rect& part) {
  RgbImage result(picture.format(), {part.width, part.height});
  for (int y = 0; y < part.height; ++y) {
    for (int x = 0; x < part.width; ++x) result.set(x, y, picture.at(part.x + x, part.y + y));
  }
  return result;
}

}  // namespace yuvgpu::test
