#pragma once

#include <yuvgpu/video_frame.hpp>

#include "api/c_bridge.hpp"

struct yuvgpu_video {
  yuvgpu::VideoFrame object;
};
