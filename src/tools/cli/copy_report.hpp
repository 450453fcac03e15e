#pragma once

#include <string>
#include <yuvgpu/headless.hpp>

#include "tools/common/flags.hpp"

// What `yuvgpu report` says of whether frames are copied on their way to the GPU.
namespace yuvgpu::cli {

/// A line for each of a few usual kinds of frame.
std::string copying_of_usual_frames(Headless& converter);

/// A line for some frames of this camera, in the mode that `capture` would take.
std::string copying_of_camera(Headless& converter, const std::string& path, const Arguments& arguments);

}  // namespace yuvgpu::cli
