#pragma once

#include <vector>
#include <yuvgpu/headless.hpp>

#include "gl/pipeline.hpp"

// An EGL context of our own, with no surface, for headless use.
namespace yuvgpu::gl {

class Device {
 public:
  /// The backend is `gl` or `gles`. With a handler, debug output is on.
  Device(EGLDisplay display, Backend backend, int index, std::function<void(std::string_view)> on_message);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device() = default;

  /// Makes the context current, and at the end puts back whichever was.
  class Current {
   public:
    explicit Current(const Device& device) noexcept;
    Current(const Current&) = delete;
    Current& operator=(const Current&) = delete;
    ~Current();

    /// Throws if it could not be made current.
    void check() const;

   private:
    EGLDisplay own_display_;
    EGLenum api_ = eglQueryAPI();
    EGLDisplay display_ = eglGetCurrentDisplay();
    EGLSurface draw_ = eglGetCurrentSurface(EGL_DRAW);
    EGLSurface read_ = eglGetCurrentSurface(EGL_READ);
    EGLContext context_ = eglGetCurrentContext();
    EGLint error_ = EGL_SUCCESS;
  };

  [[nodiscard]] const DeviceInfo& info() const { return info_; }

 private:
  struct Destroy {
    EGLDisplay display;
    void operator()(EGLContext context) const { eglDestroyContext(display, context); }
  };

  std::function<void(std::string_view)> on_message_;
  EGLenum api_;
  std::unique_ptr<void, Destroy> context_;
  DeviceInfo info_;
};

std::unique_ptr<Device> open_device(const HeadlessOptions& options);

/// For tests.
struct Tuning {
  std::optional<plan::KernelSettings> settings{};  ///< In place of the device's own.
  SourceEdit edit_source{};
  bool imports_only_external = false;
  bool timed = false;  ///< Runs timer queries on a software driver too.
};

Headless open_headless(const HeadlessOptions& options, const Tuning& tuning);

}  // namespace yuvgpu::gl
