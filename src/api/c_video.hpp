#pragma once

#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/device_frame.hpp>
#include <yuvgpu/video_frame.hpp>

#include "api/c_bridge.hpp"

struct yuvgpu_video {
  yuvgpu::AnyFrame object;
  std::unique_ptr<yuvgpu::VideoFrame> owned{};  ///< What `object` refers to, if it came from another library.
};

struct yuvgpu_device_frame {
  yuvgpu::DeviceFrame object;
};

namespace yuvgpu::capi {

inline DeviceFrame described(const yuvgpu_device_frame* frame, const yuvgpu_description* description) {
  return object(frame, "frame").described(description_of(description));
}

/// For a stream's update().
inline Deinterlace deinterlace_of(std::int32_t deinterlace) {
  return counted_from_one<Deinterlace>(deinterlace).value_or(Deinterlace::adaptive);
}

/// The options that were given, or if they are null, the video's own.
inline Options options_for(const yuvgpu_video* video, const yuvgpu_options* options) {
  return options != nullptr ? options_of(options) : object(video, "video").description().options();
}

}  // namespace yuvgpu::capi
