#pragma once

#include <yuvgpu/gl/converter.hpp>
#include <yuvgpu/yuv.hpp>

#include "gl/memory.hpp"

namespace yuvgpu::gl {

/// What a Headless needs to convert RGB in memory to YUV. It keeps its memory while sizes and formats stay the same.
/// Its context must be current in each call.
class HeadlessToYuv {
 public:
  explicit HeadlessToYuv(Converter& converter) : converter_(converter) {}

  // Both wait for the result.
  void convert(const RgbView& rgb, YuvTarget& target, const Options& options);
  std::size_t convert(const RgbView& rgb, const MutableFrame& frame, const Options& options);

 private:
  struct Input {
    Size size;
    RgbFormat format;
    Owned texture;
    Source source;
  };

  struct Output {
    FrameLayout layout;
    Buffer buffer;
    YuvTarget target;
  };

  void upload(const RgbView& rgb);

  Converter& converter_;
  std::optional<Input> input_;
  std::optional<Output> output_;
};

}  // namespace yuvgpu::gl
