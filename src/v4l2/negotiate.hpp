#pragma once

#include "v4l2/device.hpp"

namespace yuvgpu::v4l2 {

/// What the driver settled on.
struct Mode {
  FrameLayout layout;  ///< Before any data_offset.
  Options options;
};

Mode negotiate(Device& device, const CameraInfo& camera, const CameraOptions& wanted);

/// Makes a video receiver take the timings of its signal. False if it has no usable signal.
bool follow_signal(Device& device);

}  // namespace yuvgpu::v4l2
