#pragma once

#include "settings/camera.hpp"
#include "tools/common/flags.hpp"

namespace yuvgpu::cli {

/// What `capture`, `report` and the viewer ask of a camera.
inline v4l2::CameraOptions camera_options(const Arguments& arguments) {
  v4l2::CameraOptions options = settings::camera_options(given_in(arguments));
  if (arguments.has("--save-yuv") && options.jpeg == v4l2::JpegUse::if_faster)
    options.jpeg = v4l2::JpegUse::last_resort;
  return options;
}

}  // namespace yuvgpu::cli
