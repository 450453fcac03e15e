#pragma once

#include <yuvgpu/options.hpp>

#include "format/rgb_channels.hpp"
#include "simd/placer.hpp"

namespace yuvgpu::simd {

/// The last stages: colour, rounding, and the place of each pixel in the result. All threads share it.
class Output {
 public:
  /// The options are resolved. `light` is null if colours stay as they are.
  Output(const Kernels& kernels, const MutableRgbView& result, const Options& options, Limits limits,
         const LightStage* light);

  [[nodiscard]] const Placer& placer() const { return placer_; }

  /// Whether RgbRows::to_pixels() can do all that is asked, for a frame that it can take.
  [[nodiscard]] bool only_rounds_to_8_bits() const {
    return bytes_per_pixel(format_) <= 4 && light_ == nullptr && !dithers_ && !storing_.is_grey;
  }
  [[nodiscard]] int opaque_code() const { return opaque_code_; }

  /// Whether a row of pixels can be written straight to its place.
  [[nodiscard]] bool keeps_rows() const { return !placer_.turn().is_sideways && !placer_.turn().reverses_columns; }
  [[nodiscard]] RgbFormat format() const { return format_; }

  /// Pixels that go by way of Placer::place() are made in this format.
  [[nodiscard]] RgbFormat staged_format() const { return with_four_channels(format_); }

  /// Makes the pixels of one row, or of a patch of columns. It overwrites the planes.
  void finish(const Planes& planes, const Patch& patch, RgbFormat format, std::uint8_t* out) const;

  /// Makes all other pixels transparent black.
  void clear_around(const Patch& kept) const;

 private:
  using Dither = std::array<float, Storing::dither_period>;

  [[nodiscard]] Dither dither_for(const Patch& patch) const;

  const Kernels& kernels_;
  MutableRgbView result_;
  RgbFormat format_;
  Placer placer_;
  const LightStage* light_;
  Storing storing_;
  int opaque_code_;
  bool dithers_;
};

}  // namespace yuvgpu::simd
