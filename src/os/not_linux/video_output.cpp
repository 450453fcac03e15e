#include "base/fail.hpp"
#include "tools/cli/yuv_sink.hpp"

namespace yuvgpu::cli {

std::unique_ptr<YuvSink> open_video_output(const std::string& /*path*/, const FrameLayout& /*layout*/,
                                           const Options& /*options*/) {
  fail(ErrorCode::unsupported, "video output devices are unsupported on this system; they need Linux's V4L2");
}

}  // namespace yuvgpu::cli
