#pragma once

#include <optional>
#include <yuvgpu/description.hpp>

namespace yuvgpu::io {

/// The description of a file's frames, and what else the tools need to know about the file.
struct SourceInfo : Description {
  std::optional<double> frames_per_second{};
  bool layout_is_from_name = false;
};

/// For frames whose format name may imply a range, as FFmpeg's `yuvj` names do.
inline SourceInfo with_range(std::optional<Range> range) {
  SourceInfo source;
  if (range) source.range = *range;
  return source;
}

}  // namespace yuvgpu::io
