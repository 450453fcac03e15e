#include "tools/cli/frame_counts.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace yuvgpu::cli {

std::string describe_difference(const FrameCounts& counts, bool checks_yuv) {
  const std::size_t results = checks_yuv ? counts.yuv : counts.rgb;
  const std::size_t sources = checks_yuv ? counts.rgb : counts.yuv;
  const char* result_kind = checks_yuv ? "YUV" : "RGB";
  const char* source_kind = checks_yuv ? "RGB" : "YUV";
  const char* at_least = counts.are_complete ? "" : "at least ";
  if (results > sources) {
    return fmt::format("too many {} frames: there are {}{}, for {} of {}", result_kind, at_least, results,
                       frames_in_words(sources), source_kind);
  }
  return fmt::format("too few {} frames: there {} {}, for {}{} of {}", result_kind, results == 1 ? "is" : "are",
                     results, at_least, frames_in_words(sources), source_kind);
}

}  // namespace yuvgpu::cli
