#pragma once

#include <vector>
#include <yuvgpu/headless.hpp>

#include "gl/pipeline.hpp"
#include "os/gl_context.hpp"

// A context of our own, with no surface, for headless use.
namespace yuvgpu::gl {

class Device {
 public:
  /// The backend is `gl` or `gles`. With a handler, debug output is on.
  Device(void* display, Backend backend, int index, std::function<void(std::string_view)> on_message);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device() = default;

  struct Current : os::GlContext::Current {
    explicit Current(const Device& device) noexcept : os::GlContext::Current(device.context_) {}
  };

  [[nodiscard]] const DeviceInfo& info() const { return info_; }

 private:
  std::function<void(std::string_view)> on_message_;
  os::GlContext context_;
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
