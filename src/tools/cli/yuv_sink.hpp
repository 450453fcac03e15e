#pragma once

#include <memory>
#include <yuvgpu/options.hpp>
#include <yuvgpu/yuv.hpp>

namespace yuvgpu::cli {

/// Where `to-yuv` puts its frames.
class YuvSink {
 public:
  virtual ~YuvSink() = default;

  /// Memory for the next frame, until commit().
  virtual MutableFrame next() = 0;
  virtual void commit() = 0;
  virtual void close() = 0;
};

/// Y4M if there is a rate for its header, and otherwise raw frames. The options are resolved.
std::unique_ptr<YuvSink> open_yuv_file(const std::string& path, const FrameLayout& layout, const Options& options,
                                       std::optional<Size> y4m_rate);

/// A V4L2 output device, which has the last word on the strides.
std::unique_ptr<YuvSink> open_video_output(const std::string& path, const FrameLayout& layout, const Options& options);

}  // namespace yuvgpu::cli
