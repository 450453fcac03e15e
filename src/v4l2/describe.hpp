#pragma once

#include <linux/videodev2.h>

#include <yuvgpu/description.hpp>

#include "v4l2/device.hpp"

namespace yuvgpu::v4l2 {

/// What a format that the driver has settled on says of its frames, by V4L2's rules.
Description describe_format(const v4l2_pix_format_mplane& format, Device& device);

}  // namespace yuvgpu::v4l2
