#pragma once

#include "v4l2/device.hpp"

namespace yuvgpu::v4l2 {

/// What the driver settled on.
struct Mode {
  FrameLayout layout;  ///< Before any data_offset. For MJPEG, what most cameras' frames decode to.
  Description description;
  CameraMode summary;
  bool jpeg = false;
  v4l2_format format{};  ///< As the driver gave it.
  std::array<std::size_t, max_planes> buffer_bytes{};
};

Mode negotiate(Device& device, const CameraInfo& camera, const CameraOptions& wanted);

/// Makes a video receiver take the timings of its signal. False if it has no usable signal.
bool follow_signal(Device& device);

}  // namespace yuvgpu::v4l2
