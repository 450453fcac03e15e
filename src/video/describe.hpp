#pragma once

#include <yuvgpu/yuvgpu_video.h>

#include <limits>
#include <yuvgpu/description.hpp>
#include <yuvgpu/format.hpp>

namespace yuvgpu {

/// The description of a frame in this format, from what an adapter has found out about it.
Description describe_video(const yuvgpu_video_description& given, Format format, std::optional<Range> implied_range);

/// A frame that has no timestamp is given one from here on, so that it differs from others. These lie far below any
/// real one.
inline constexpr std::int64_t first_made_up_timestamp = std::numeric_limits<std::int64_t>::min();

inline bool has_source_timestamp(const Description& description) {
  return description.timestamp && *description.timestamp > first_made_up_timestamp / 2;
}

}  // namespace yuvgpu
