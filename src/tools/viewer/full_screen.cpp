#include "tools/viewer/full_screen.hpp"

#include <span>

#include "base/fail.hpp"
#include "base/numbers.hpp"

namespace yuvgpu::view {
namespace {

/// The one that has the window's middle, or else the primary one. Null if there is none.
GLFWmonitor* monitor_of(Rect window) {
  const Point middle{window.x + window.width / 2, window.y + window.height / 2};
  int count = 0;
  GLFWmonitor** monitors = glfwGetMonitors(&count);
  for (GLFWmonitor* monitor : std::span(monitors, to_size(count))) {
    Rect area;
    glfwGetMonitorWorkarea(monitor, &area.x, &area.y, &area.width, &area.height);
    const bool is_between_sides = middle.x >= area.x && middle.x < area.x + area.width;
    if (is_between_sides && middle.y >= area.y && middle.y < area.y + area.height) return monitor;
  }
  return glfwGetPrimaryMonitor();
}

/// libdecor may leave a window's shadow in place in full screen, and Weston then centres that instead of the window.
void show_wayland_decorations([[maybe_unused]] GLFWwindow* window, [[maybe_unused]] bool shown) {
#ifdef GLFW_PLATFORM_WAYLAND
  if (glfwGetPlatform() == GLFW_PLATFORM_WAYLAND)
    glfwSetWindowAttrib(window, GLFW_DECORATED, shown ? GLFW_TRUE : GLFW_FALSE);
#endif
}

}  // namespace

void FullScreen::toggle() {
  if (is_on()) {
    glfwSetWindowMonitor(window_, nullptr, windowed_.x, windowed_.y, windowed_.width, windowed_.height, GLFW_DONT_CARE);
    show_wayland_decorations(window_, true);
    return;
  }
  glfwGetWindowPos(window_, &windowed_.x, &windowed_.y);
  glfwGetWindowSize(window_, &windowed_.width, &windowed_.height);
  GLFWmonitor* monitor = monitor_of(windowed_);
  const GLFWvidmode* mode = monitor != nullptr ? glfwGetVideoMode(monitor) : nullptr;
  if (mode == nullptr) fail(ErrorCode::unavailable, "there is no monitor to fill");
  // The picture stays up while the user works on another monitor.
  glfwSetWindowAttrib(window_, GLFW_AUTO_ICONIFY, GLFW_FALSE);
  show_wayland_decorations(window_, false);
  glfwSetWindowMonitor(window_, monitor, 0, 0, mode->width, mode->height, mode->refreshRate);
}

}  // namespace yuvgpu::view
