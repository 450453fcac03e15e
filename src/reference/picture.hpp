#pragma once

#include <yuvgpu/rgb.hpp>

#include "format/samples.hpp"
#include "reference/chroma.hpp"
#include "reference/encoding.hpp"

namespace yuvgpu::reference {

/// Puts the rows of sequential fields in the picture's order.
Codes weave(Codes stacked, Field field);

/// A frame's codes, with its fields woven.
struct Samples {
  Samples(const Frame& frame, Field field);
  Format format;
  Size size;
  Size stored_size;  ///< The frame's. It differs from `size` once a single field has been deinterlaced.
  std::array<Codes, 4> codes;
  std::array<double, 2> chroma_offset{};  ///< See Axis::offset.
};

/// A whole frame as RGB, before any crop, rotation, flip or scale.
class Picture {
 public:
  /// The options are resolved. The samples must outlive this.
  Picture(const Samples& samples, const Options& options, RgbFormat target);
  [[nodiscard]] Rgba at(int x, int y) const;

 private:
  [[nodiscard]] double chroma(const Codes& codes, int x, int y) const;

  Encoding encoding_;
  bool clamped_;
  double brightness_;
  double contrast_;
  double saturation_;
  const std::array<Codes, 4>& codes_;
  std::array<CodeRange, 4> ranges_;
  std::vector<ChromaTaps> across_;
  std::vector<ChromaTaps> down_;
};

}  // namespace yuvgpu::reference
