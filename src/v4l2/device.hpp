#pragma once

#include <linux/videodev2.h>

#include <memory>
#include <string>
#include <yuvgpu/v4l2/camera.hpp>

#include "dmabuf/mapping.hpp"

namespace yuvgpu::v4l2 {

/// The system calls on a video node. Tests put a scripted driver behind it.
class Device {
 public:
  explicit Device(std::string path) : path_(std::move(path)) {}
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device() = default;

  /// 0, or an errno other than EINTR. It never blocks.
  virtual int ioctl(unsigned long request, void* argument) = 0;
  virtual Mapping map(std::size_t length, std::size_t offset) = 0;
  [[nodiscard]] virtual int fd() const = 0;

  /// Whether a GPU of this machine sees what the CPU has written to its caches. Only x86 promises that.
  [[nodiscard]] virtual bool caches_are_coherent() const {
#if defined(__x86_64__) || defined(__i386__)
    return true;
#else
    return false;
#endif
  }

  [[nodiscard]] const std::string& path() const { return path_; }

  /// Throws if the request fails. `action` completes "cannot ...".
  void require(unsigned long request, void* argument, const char* action);
  [[noreturn]] void throw_error(int error, const char* action) const;

 private:
  std::string path_;
};

std::shared_ptr<Device> open_device(const std::string& path);

Camera open_camera(std::shared_ptr<Device> device, const CameraOptions& options);

}  // namespace yuvgpu::v4l2
