#pragma once

#include <vector>

#include "simd/rows.hpp"

namespace yuvgpu::simd {

/// The columns that a scaler samples, where it skips most. Their samples are put side by side before they are
/// converted.
class PickedColumns {
 public:
  /// The columns rise, and count from the crop, whose left edge is at `crop_x` in the frame.
  void prepare(std::span<const int> columns, int crop_x, int chroma_block_width, const Widening& widening);

  [[nodiscard]] std::size_t size() const { return offsets_.size(); }

  /// `row` starts at the first column. `out` has room for a word for each.
  [[nodiscard]] Words pick(const Words& row, std::uint8_t* out) const;

  /// As Kernels::widen, from the same codes, for these columns alone. `work` has room for two codes for each.
  void widen(const Kernels& kernels, const Code* codes, Code* work, float* out) const;

 private:
  std::vector<int> offsets_;       ///< From the first column.
  std::vector<int> first_chroma_;  ///< The code that each column's taps start at.
  std::size_t pairs_ = 1;
  Rows<std::int16_t> weights_;  ///< A row for each pair of taps.
};

}  // namespace yuvgpu::simd
