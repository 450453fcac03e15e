#pragma once

#include <string>

namespace yuvgpu::cli {

/// The frames of the two inputs of `check`, as far as --start and --frames select them.
struct FrameCounts {
  std::size_t rgb = 0;
  std::size_t yuv = 0;
  bool only_first_frame = false;  ///< One picture stood for the first selected frame, and any others were not counted.
  bool are_complete = true;       ///< Otherwise the longer input is a pipe, which was not read to its end.

  [[nodiscard]] bool agree() const { return rgb == yuv; }
};

/// For counts that do not agree. It blames the side that is being checked.
std::string describe_difference(const FrameCounts& counts, bool checks_yuv);

}  // namespace yuvgpu::cli
