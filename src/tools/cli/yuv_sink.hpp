#pragma once

#include <memory>
#include <string>
#include <vector>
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

struct YuvFileOptions {
  std::string name;                   ///< With %d or %0Nd, each frame gets a file of its own...
  std::size_t first_number = 0;       ///< ...counted from this.
  std::optional<Size> y4m_rate{};     ///< If it is set, the file is Y4M, and otherwise raw frames.
  std::vector<std::string> inputs{};  ///< These are never written onto.
};

/// The options are resolved.
std::unique_ptr<YuvSink> open_yuv_file(const YuvFileOptions& file, const FrameLayout& layout, const Options& options);

/// A V4L2 output device, which has the last word on the strides.
std::unique_ptr<YuvSink> open_video_output(const std::string& path, const FrameLayout& layout, const Options& options);

}  // namespace yuvgpu::cli
