#pragma once

#include "reference/light.hpp"
#include "reference/picture.hpp"
#include "reference/resample.hpp"

namespace yuvgpu::reference {

/// The picture cropped, rotated, flipped and scaled, in the colours that were asked for.
class Result {
 public:
  /// The samples must outlive this.
  Result(const Samples& samples, const Options& options, RgbFormat target, const Deviations& deviations = {});
  [[nodiscard]] Size size() const { return size_; }
  /// Whether the result has such a pixel, and its centre lies in the picture.
  [[nodiscard]] bool shows(int x, int y) const;
  [[nodiscard]] Rgba at(int x, int y) const;
  [[nodiscard]] RgbImage image(RgbFormat format) const;

 private:
  void scale_rows();
  [[nodiscard]] Rgba unscaled(int x, int y) const;
  /// The same, weighted by alpha if that is asked for.
  [[nodiscard]] Rgba to_be_scaled(int x, int y) const;
  [[nodiscard]] Rgba scaled_in_width(int x, int row) const;
  [[nodiscard]] Rgba scaled(int x, int y) const;

  Options options_;
  Size size_;
  Size turned_;  ///< After crop and rotation.
  Picture picture_;
  ColourStage colour_;
  bool clamped_;
  std::vector<Taps> across_;
  std::vector<Taps> down_;
  std::vector<Rgba> scaled_rows_;  ///< The turned picture, scaled in width only, if that is done in advance.
};

}  // namespace yuvgpu::reference
