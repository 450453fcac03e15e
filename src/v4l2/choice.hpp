#pragma once

#include <yuvgpu/v4l2/camera.hpp>

// Which of a camera's modes to ask for.
namespace yuvgpu::v4l2 {

struct Choice {
  const CameraFormat* offer;
  Size size;
  std::optional<double> fps;  ///< Empty leaves the rate to the driver.
};

/// Throws ErrorCode::unsupported if the camera lacks what is wanted.
Choice choose_mode(const CameraInfo& camera, const CameraOptions& wanted, const CameraMode& current);

}  // namespace yuvgpu::v4l2
