#include "simd/stored_rows.hpp"

#include <cstring>

#include "simd/bit_mover.hpp"

namespace yuvgpu::simd {

StoredRows::StoredRows(const FrameLayout& layout, int plane)
    : storage_(&storage_of(layout.format())),
      plane_(plane),
      addresses_(layout, plane),
      row_bytes_(storage_->row_bytes(plane, round_up(layout.size().width, storage_->mixed_samples().width))),
      tile_bytes_(is_tiled() ? to_size(storage_->plane(plane).tile_bytes) : row_bytes_),
      pitch_(round_up(row_bytes_, BitMover::least_source_bytes)) {}

template <class Copy>
void StoredRows::for_each_tile(int row, std::size_t first_byte, std::size_t end_byte, const Copy& copy) const {
  std::size_t column = first_byte;
  // Narrow tiles are many, so their size is made a constant, and their addresses are not worked out one by one.
  const auto copy_whole_tiles = [&](auto bytes) {
    if (storage_->arrangement != Arrangement::tiles || tile_bytes_ != bytes) return;
    const std::size_t step = bytes * to_size(storage_->plane(plane_).tile_rows);
    for (std::size_t offset = addresses_.at(column, row); column + bytes <= end_byte; column += bytes, offset += step)
      copy(column, offset, bytes);
  };
  const auto try_sizes = [&]<std::size_t... sizes>(std::index_sequence<sizes...>) {
    (copy_whole_tiles(std::integral_constant<std::size_t, sizes>()), ...);
  };
  try_sizes(std::index_sequence<4, 5, 8, 16, 20, 32>());
  for (; column < end_byte; column += tile_bytes_)
    copy(column, addresses_.at(column, row), std::min(tile_bytes_, end_byte - column));
}

void StoredRows::read_band(Bytes from, int row, Interval pixels, std::uint8_t* band) const {
  const PlaneShape& shape = storage_->plane(plane_);
  const int mixed = storage_->mixed_samples().width;
  const std::size_t first_byte = to_size(pixels.begin / mixed * mixed / shape.group_pixels * shape.group_bytes);
  const std::size_t end_byte = std::min(storage_->row_bytes(plane_, round_up(pixels.end, mixed)), row_bytes_);
  const int first_row = row - row % band_rows();
  for (int i = 0; i < band_rows(); ++i, band += pitch_) {
    for_each_tile(first_row + i, first_byte / tile_bytes_ * tile_bytes_, end_byte,
                  [band, buffer = from.data()](std::size_t column, std::size_t offset, std::size_t bytes) {
                    std::memcpy(band + column, buffer + offset, bytes);
                  });
  }
}

void StoredRows::write_band(const std::uint8_t* band, int row, MutableBytes to) const {
  const int first_row = row - row % band_rows();
  for (int i = 0; i < band_rows(); ++i, band += pitch_) {
    for_each_tile(first_row + i, 0, row_bytes_,
                  [band, buffer = to.data()](std::size_t column, std::size_t offset, std::size_t bytes) {
                    std::memcpy(buffer + offset, band + column, bytes);
                  });
  }
}

}  // namespace yuvgpu::simd
