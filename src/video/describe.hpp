#pragma once

#include <yuvgpu/yuvgpu_video.h>

#include <yuvgpu/description.hpp>
#include <yuvgpu/format.hpp>

namespace yuvgpu {

/// The description of a frame in this format, from what an adapter has found out about it.
Description describe_video(const yuvgpu_video_description& given, Format format, std::optional<Range> implied_range);

}  // namespace yuvgpu
