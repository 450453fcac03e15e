#pragma once

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <initializer_list>
#include <memory>
#include <string>
#include <yuvgpu/error.hpp>
#include <yuvgpu/geometry.hpp>

namespace windowing {

/// Owns GLFW and one window.
class Window {
 public:
  struct Hint {
    int name;
    int value;
  };

  Window(const char* title, yuvgpu::Size size, std::initializer_list<Hint> hints) {
    if (glfwInit() == GLFW_TRUE) {
      for (const Hint& hint : hints) glfwWindowHint(hint.name, hint.value);
      window_ = glfwCreateWindow(size.width, size.height, title, nullptr, nullptr);
    }
    if (window_ != nullptr) return;
    const char* reason = nullptr;
    glfwGetError(&reason);
    const std::string message =
        std::string("cannot open a window: ") + (reason != nullptr ? reason : "no reason given");
    glfwTerminate();
    throw yuvgpu::Error(yuvgpu::ErrorCode::unavailable, message);
  }
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window() { glfwTerminate(); }

  [[nodiscard]] GLFWwindow* get() const { return window_; }
  [[nodiscard]] bool open() const { return glfwWindowShouldClose(window_) == GLFW_FALSE; }

  /// In pixels.
  [[nodiscard]] yuvgpu::Size size() const {
    yuvgpu::Size size;
    glfwGetFramebufferSize(window_, &size.width, &size.height);
    return size;
  }

 private:
  GLFWwindow* window_ = nullptr;
};

}  // namespace windowing
