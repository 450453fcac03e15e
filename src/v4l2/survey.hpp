#pragma once

#include "v4l2/device.hpp"

namespace yuvgpu::v4l2 {

constexpr std::uint32_t buffer_type(bool multiplanar) {
  return multiplanar ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2_BUF_TYPE_VIDEO_CAPTURE;
}

/// Fills in what the device offers. Throws if it is no usable camera, with `info` as far as it got.
void survey(Device& device, CameraInfo& info);

/// "YUYV, MJPG"
std::string offered_formats(const CameraInfo& camera);

}  // namespace yuvgpu::v4l2
