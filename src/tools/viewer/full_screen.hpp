#pragma once

#include "window/window.hpp"

namespace yuvgpu::view {

/// Lets a window fill its monitor, in the monitor's present mode, and puts it back where it was.
class FullScreen {
 public:
  explicit FullScreen(const windowing::Window& window) : window_(window.get()) {}

  [[nodiscard]] bool is_on() const { return glfwGetWindowMonitor(window_) != nullptr; }
  /// Throws ErrorCode::unavailable if there is no monitor.
  void toggle();

 private:
  GLFWwindow* window_;
  Rect windowed_;  ///< Wayland does not tell where a window is, and then its corner is 0, 0.
};

}  // namespace yuvgpu::view
