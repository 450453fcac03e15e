#pragma once

#include <memory>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

namespace yuvgpu::test {

/// zimg set up to convert one frame, which must be whole chroma blocks.
class Zimg {
 public:
  /// To floats, unclamped, or to 8 bits. Constant luminance gives linear light.
  Zimg(const Frame& frame, const Options& options, bool to_float);
  /// The other way, from RGBA8 to a planar format of 8 bits.
  Zimg(const RgbView& rgb, Format format, const Options& options);
  ~Zimg();

  void run();
  [[nodiscard]] Rgba at(int x, int y) const;
  [[nodiscard]] RgbImage image() const;
  [[nodiscard]] Frame frame(Format format) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::test
