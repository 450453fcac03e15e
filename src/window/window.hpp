#pragma once

#include <initializer_list>
#include <yuvgpu/geometry.hpp>

#include "window/glfw.hpp"

namespace windowing {

/// Owns GLFW and one window.
class Window {
 public:
  struct Hint {
    int name;
    int value;
  };

  Window(const char* title, yuvgpu::Size size, std::initializer_list<Hint> hints) {
    for (const Hint& hint : hints) glfwWindowHint(hint.name, hint.value);
    window_ = glfwCreateWindow(size.width, size.height, title, nullptr, nullptr);
    if (window_ == nullptr) Glfw::fail(Glfw::last_error());
  }
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  [[nodiscard]] GLFWwindow* get() const { return window_; }
  [[nodiscard]] bool open() const { return glfwWindowShouldClose(window_) == GLFW_FALSE; }

  /// In pixels.
  [[nodiscard]] yuvgpu::Size size() const {
    yuvgpu::Size size;
    glfwGetFramebufferSize(window_, &size.width, &size.height);
    return size;
  }

 private:
  Glfw glfw_;  ///< It destroys the window.
  GLFWwindow* window_ = nullptr;
};

}  // namespace windowing
