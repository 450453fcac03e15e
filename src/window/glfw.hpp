#pragma once

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <cstdlib>
#include <cstring>
#include <string>
#include <yuvgpu/error.hpp>

#include "wayland_seat.hpp"  // Each system has its own.

namespace windowing {

/// Connects GLFW to the desktop, for as long as it lives. There can be one at a time.
class Glfw {
 public:
  /// Throws ErrorCode::unavailable, which says what to install if this GLFW was built for another kind of desktop.
  Glfw() {
    avoid_wayland_without_seat();
    if (glfwInit() == GLFW_FALSE) fail(last_error() + advice());
  }
  Glfw(const Glfw&) = delete;
  Glfw& operator=(const Glfw&) = delete;
  ~Glfw() { glfwTerminate(); }

  static std::string last_error() {
    const char* reason = nullptr;
    glfwGetError(&reason);
    return reason != nullptr ? reason : "no reason given";
  }

  [[noreturn]] static void fail(const std::string& reason) {
    throw yuvgpu::Error(yuvgpu::ErrorCode::unavailable, "cannot open a window: " + reason);
  }

 private:
  static bool is_set(const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr && *value != '\0';
  }

  /// GLFW 3.3 is built for one of X11 and Wayland. Its version string names those that it has.
  static bool supports(const char* platform) { return std::strstr(glfwGetVersionString(), platform) != nullptr; }

  static std::string advice() {
    if (is_set("WAYLAND_DISPLAY") && !supports("Wayland"))
      return ". This is a Wayland desktop, and the installed GLFW is for X11 only. Install GLFW 3.4, or GLFW's Wayland "
             "build (libglfw3-wayland on Debian 12), or turn on Xwayland";
    if (is_set("DISPLAY") && !supports("X11"))
      return ". This is an X11 desktop, and the installed GLFW is for Wayland only. Install GLFW 3.4, or GLFW's X11 "
             "build (libglfw3 on Debian 12)";
    return "";
  }

  /// GLFW 3.4.0 crashes as it connects to a compositor that has no seat.
  static void avoid_wayland_without_seat() {
#ifdef GLFW_PLATFORM
    int major = 0;
    int minor = 0;
    int revision = 0;
    glfwGetVersion(&major, &minor, &revision);
    const bool needs_seat = major == 3 && minor == 4 && revision == 0 && supports("Wayland");
    if (!needs_seat || !wayland_lacks_seat()) return;
    if (!is_set("DISPLAY") || !supports("X11"))
      fail(
          "the Wayland compositor has no seat for a keyboard or a pointer, and GLFW 3.4.0 needs one. Give the "
          "compositor a seat, or turn on Xwayland");
    glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
#endif
  }
};

}  // namespace windowing
