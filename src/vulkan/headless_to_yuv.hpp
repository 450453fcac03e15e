#pragma once

#include <yuvgpu/yuv.hpp>

#include "vulkan/submission.hpp"
#include "vulkan/to_yuv.hpp"

namespace yuvgpu::vulkan {

/// What a Headless needs to convert RGB in memory to YUV. It keeps its memory while sizes and formats stay the same.
class HeadlessToYuv {
 public:
  HeadlessToYuv(Converter& converter, VkQueue queue);

  // Both wait for the result.
  void convert(const RgbView& rgb, YuvTarget& target, const Options& options);
  std::size_t convert(const RgbView& rgb, const MutableFrame& frame, const Options& options);

 private:
  struct Input {
    Size size;
    RgbFormat format;
    Buffer staging;
    Image image;
    Source source;
  };

  struct Output {
    FrameLayout layout;
    Buffer buffer;
    YuvTarget target;
  };

  void make_input(Size size, RgbFormat format);

  Converter& converter_;
  SharedBindings bindings_;
  std::optional<Input> input_;
  std::optional<Output> output_;
  Submission submission_;
};

}  // namespace yuvgpu::vulkan
