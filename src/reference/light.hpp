#pragma once

#include <optional>
#include <yuvgpu/rgb.hpp>

#include "colour/curves.hpp"
#include "colour/primaries.hpp"

namespace yuvgpu::reference {

/// The colour stage and dithering, which come after scaling. It changes nothing unless the options ask for it.
class ColourStage {
 public:
  /// The options are resolved.
  ColourStage(const Options& options, RgbFormat target);

  /// `pixel` is where the colour lies in the result.
  [[nodiscard]] Rgba apply(Rgba colour, Point pixel) const;

 private:
  void convert(Rgba& colour) const;

  Transfer from_;
  std::optional<Transfer> to_;
  Rows3 primaries_;
  bool keeps_light_;
  std::optional<ToneCurve> tone_curve_;
  bool makes_grey_;
  bool dithers_;
};

}  // namespace yuvgpu::reference
