#pragma once

#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/video_frame.hpp>

#include "api/c_bridge.hpp"

struct yuvgpu_video {
  yuvgpu::AnyFrame object;
  std::unique_ptr<yuvgpu::VideoFrame> owned{};  ///< What `object` refers to, if it came from another library.
};

namespace yuvgpu::capi {

/// The options that were given, or if they are null, the video's own.
inline Options options_for(const yuvgpu_video* video, const yuvgpu_options* options) {
  return options != nullptr ? options_of(options) : object(video, "video").description().options();
}

}  // namespace yuvgpu::capi
