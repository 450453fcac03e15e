#pragma once

#include <yuvgpu/options.hpp>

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

/// The pixels of an upright picture in the caller's memory, or one channel of them. The steps are in bytes.
struct Grid {
  std::uint8_t* first = nullptr;
  Size size{};
  std::size_t pixel_bytes = 0;
  std::size_t pixel_step = 0;
  std::size_t row_step = 0;
};

/// Knows where each pixel of the frame belongs in a grid. Rotation and flips happen only here.
class Placer {
 public:
  Placer(const Kernels& kernels, const Grid& grid, Turn turn);

  [[nodiscard]] const Turn& turn() const { return turn_; }

  /// The grid's size before it is turned.
  [[nodiscard]] Size size() const { return size_; }

  [[nodiscard]] Point in_result(int column, int row) const;
  [[nodiscard]] Rect in_result(const Patch& patch) const;
  [[nodiscard]] std::uint8_t* address_of(int column, int row) const {
    return origin_ + column * column_step_ + row * row_step_;
  }

  /// The pixels have 4 or 8 bytes, and `stride` is the bytes from one of the patch's rows or columns to the next. They
  /// go `offset` bytes past their place.
  void place(const std::uint8_t* pixels, std::size_t stride, const Patch& patch, std::size_t offset = 0) const;

 private:
  const Kernels& kernels_;
  std::size_t pixel_bytes_;
  Turn turn_;
  Size size_;
  std::uint8_t* origin_;
  std::ptrdiff_t column_step_;
  std::ptrdiff_t row_step_;
};

}  // namespace yuvgpu::simd
