#include <yuvgpu/v4l2/camera.hpp>

#include "video_wall/source.hpp"

namespace wall {
namespace {

class CameraSource final : public Source {
 public:
  /// GPUs can import frames whose stride is a multiple of 256.
  explicit CameraSource(const std::string& path)
      : camera_(path, {.jpeg = yuvgpu::v4l2::JpegUse::if_faster, .stride_multiple = 256}) {}

  std::optional<NewFrame> next() override {
    std::optional<yuvgpu::v4l2::CapturedFrame> captured = camera_.next(std::chrono::milliseconds(100));
    if (!captured) return std::nullopt;
    return NewFrame{std::move(*captured)};
  }

 private:
  yuvgpu::v4l2::Camera camera_;
};

}  // namespace

std::unique_ptr<Source> open_camera(const std::string& path) { return std::make_unique<CameraSource>(path); }

}  // namespace wall
