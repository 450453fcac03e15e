#pragma once

#include "v4l2/device.hpp"

namespace yuvgpu::v4l2 {

constexpr std::uint32_t buffer_type(bool multiplanar) {
  return multiplanar ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2_BUF_TYPE_VIDEO_CAPTURE;
}

/// What a kind of driver needs from us.
struct Quirks {
  bool filled_by_cpu = false;     ///< It copies frames into cached memory, and never cleans the caches.
  bool loopback = false;          ///< v4l2loopback overwrites buffers that we hold, and can forget who waits for it.
  bool media_controller = false;  ///< It is one end of a pipeline that another program must set up.
};

inline constexpr std::string_view pipeline_advice =
    "is one end of a media pipeline, as on a Raspberry Pi: use libcamera, or set the pipeline up with media-ctl first";

/// Fills in what the device offers. Throws if it is no usable camera, with `info` as far as it got.
Quirks survey(Device& device, CameraInfo& info);

/// Empty for an interval that makes no sense.
std::optional<double> rate_of(const v4l2_fract& interval);

/// "YUYV, MJPG"
std::string offered_formats(const CameraInfo& camera);

}  // namespace yuvgpu::v4l2
