#pragma once

#include <yuvgpu/v4l2/camera.hpp>

#include "options/given.hpp"

// What the programs and Python share about cameras.
namespace yuvgpu::settings {

v4l2::CameraOptions camera_options(const options::Given& given);

/// As the option `format` takes it.
std::string format_name(std::uint32_t fourcc);

/// "MJPG 640x360 at 30 fps"
std::string describe(const v4l2::CameraMode& mode);

/// Every mode that we can show, with the ends of ranges standing for them.
std::vector<v4l2::CameraMode> modes_of(const v4l2::CameraInfo& camera);

/// What a user should know of the mode that was settled on: that its rate is not the one asked for, or that it is slow
/// and the flags that choose a faster one. Empty if there is nothing to say.
std::string advice_on(const v4l2::CameraInfo& camera, const v4l2::CameraMode& mode, std::optional<double> asked_fps);

}  // namespace yuvgpu::settings
