#pragma once

#include <yuvgpu/headless.hpp>

#include <yuvgpu/display.hpp>

#include "tools/viewer/picture.hpp"
#include "tools/viewer/zoom.hpp"
#include "window/window.hpp"

struct ImDrawData;

namespace yuvgpu::view {

/// A picture that a stream draws in one call.
struct Fitted {
  Rect area;
  Display display;
};

/// All that is in the window, from back to front. What no patch covers is black.
struct Scene {
  Size window;                         ///< What the patches were cut for.
  const Pixels& pixels;                ///< The GPU converts these...
  Options options;                     ///< ...so...
  std::vector<Patch> video{};          ///< ...and these parts of the result are shown.
  std::optional<int> chequerboard{};   ///< The side of the squares that show through their alpha, if any do.
  std::optional<Fitted> fitted{};      ///< In place of those, when no pixel needs to be exact.
  const RgbImage* drawn = nullptr;     ///< A picture that the CPU drew, in rgba8...
  std::vector<Patch> drawn_patches{};  ///< ...and its parts.
  bool smooth = false;                 ///< Whether patches are enlarged by interpolation, or into squares.
  ImDrawData* gui = nullptr;           ///< Null if there is nothing to draw over the picture.
};

/// A window, and a converter that draws into it. Dear ImGui's context must outlive it.
class Screen {
 public:
  virtual ~Screen() = default;
  [[nodiscard]] virtual const windowing::Window& window() const = 0;
  [[nodiscard]] virtual std::string device() const = 0;
  [[nodiscard]] virtual const ImportStatus& import_status() const = 0;
  virtual void forget_imports() = 0;

  /// Gives Dear ImGui's font a texture. Call it for each new font, before anything is laid out with it.
  virtual void upload_font() = 0;

  /// Converts a frame that is not shown, for the adaptive deinterlacer to remember.
  virtual void remember(const Frame& frame, const Options& options) = 0;

  /// The GPU has finished with the scene on return. False if it should be tried again.
  virtual bool show(const Scene& scene) = 0;

  /// On the same backend, for pictures that are saved.
  [[nodiscard]] virtual Headless open_converter() const = 0;
};

std::unique_ptr<Screen> open_vulkan_screen(Size size, const HeadlessOptions& options);
std::unique_ptr<Screen> open_gl_screen(Size size, const HeadlessOptions& options);

}  // namespace yuvgpu::view
