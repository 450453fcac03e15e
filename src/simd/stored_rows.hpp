#pragma once

#include "format/samples.hpp"
#include "simd/rows.hpp"

namespace yuvgpu::simd {

/// One plane of a frame as plain rows of bytes, whether or not it is stored in tiles.
class StoredRows {
 public:
  StoredRows(const FrameLayout& layout, int plane);

  [[nodiscard]] int buffer() const { return addresses_.rows().buffer; }
  [[nodiscard]] bool is_tiled() const { return storage_->tiled(); }
  [[nodiscard]] std::size_t row_bytes() const { return row_bytes_; }

  /// Where a row of a plane that is not tiled starts in its buffer.
  [[nodiscard]] std::size_t offset(int row) const { return addresses_.at(0, row); }

  /// A band is the rows whose bits are mixed, which is one row in most formats. In a copy of a band, rows are `pitch()`
  /// bytes apart.
  [[nodiscard]] int band_rows() const { return storage_->mixed_samples().height; }
  [[nodiscard]] std::size_t pitch() const { return pitch_; }
  [[nodiscard]] std::size_t band_bytes() const { return to_size(band_rows()) * pitch_; }

  /// Copies at least the bytes that hold these pixels, from the band that has this row.
  void read_band(Bytes from, int row, Interval pixels, std::uint8_t* band) const;
  void write_band(const std::uint8_t* band, int row, MutableBytes to) const;

 private:
  /// Calls copy(column, offset in the buffer, bytes) for each tile's part of these bytes. They start at a tile.
  template <class Copy>
  void for_each_tile(int row, std::size_t first_byte, std::size_t end_byte, const Copy& copy) const;

  const Storage* storage_;
  int plane_;
  PlaneAddresses addresses_;
  std::size_t row_bytes_;
  std::size_t tile_bytes_;  ///< A row that is not tiled counts as one tile.
  std::size_t pitch_;
};

}  // namespace yuvgpu::simd
