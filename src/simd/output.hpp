#pragma once

#include <yuvgpu/options.hpp>

#include "format/rgb_channels.hpp"
#include "simd/rows.hpp"

namespace yuvgpu::simd {

/// How the axes of the cropped frame lie in the result.
struct Turn {
  explicit Turn(const Options& options);

  bool is_sideways;
  bool reverses_columns;  ///< The frame's first column is at the result's far end.
  bool reverses_rows;
};

/// Some pixels on their way to the result. They are counted as they lie in the frame, and not yet turned.
struct Patch {
  Interval columns;
  Interval rows;
  /// 0 if the pixels are stored a row at a time. Otherwise they are stored a column at a time, with room for this many
  /// in each.
  std::size_t column_length = 0;
};

/// The last stages: colour, rounding, and the place of each pixel in the result. All threads share it.
class Output {
 public:
  /// The options are resolved. `light` is null if colours stay as they are.
  Output(const Kernels& kernels, const MutableRgbView& result, const Options& options, Limits limits,
         const LightStage* light);

  [[nodiscard]] const Turn& turn() const { return turn_; }

  /// The result's size before it is turned.
  [[nodiscard]] Size size() const { return size_; }

  /// Whether RgbRows::to_pixels() can do all that is asked, for a frame that it can take.
  [[nodiscard]] bool only_rounds_to_8_bits() const {
    return pixel_bytes_ <= 4 && light_ == nullptr && !dithers_ && !storing_.is_grey;
  }
  [[nodiscard]] int opaque_code() const { return opaque_code_; }

  /// Whether a row of pixels can be written straight to address_of() its first.
  [[nodiscard]] bool keeps_rows() const { return !turn_.is_sideways && !turn_.reverses_columns; }
  [[nodiscard]] std::uint8_t* address_of(int column, int row) const {
    return origin_ + column * column_step_ + row * row_step_;
  }
  [[nodiscard]] RgbFormat format() const { return format_; }

  /// Pixels that go by way of place() are made in this format.
  [[nodiscard]] RgbFormat staged_format() const { return with_four_channels(format_); }

  /// Makes the pixels of one row, or of a patch of columns. It overwrites the planes.
  void finish(const Planes& planes, const Patch& patch, RgbFormat format, std::uint8_t* out) const;

  /// `stride` is the bytes from one of the patch's rows or columns to the next.
  void place(const std::uint8_t* pixels, std::size_t stride, const Patch& patch) const;

  /// Makes all other pixels transparent black.
  void clear_around(const Patch& kept) const;

 private:
  using Dither = std::array<float, Storing::dither_period>;

  [[nodiscard]] Point in_result(int column, int row) const;
  [[nodiscard]] Dither dither_for(const Patch& patch) const;

  const Kernels& kernels_;
  MutableRgbView result_;
  RgbFormat format_;
  std::size_t pixel_bytes_;
  Turn turn_;
  Size size_;
  const LightStage* light_;
  Storing storing_;
  int opaque_code_;
  bool dithers_;
  std::uint8_t* origin_;
  std::ptrdiff_t column_step_;
  std::ptrdiff_t row_step_;
};

}  // namespace yuvgpu::simd
