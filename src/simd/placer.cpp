#include "simd/placer.hpp"

#include "colour/scaling.hpp"

namespace yuvgpu::simd {

Turn::Turn(const Options& options)
    : is_sideways(yuvgpu::is_sideways(options.rotation)),
      reverses_columns(options.rotation == Rotation::cw180 || options.rotation == Rotation::cw270),
      reverses_rows(options.rotation == Rotation::cw180 || options.rotation == Rotation::cw90) {
  if (options.flip == Flip::none) return;
  const bool flips_columns = (options.flip == Flip::horizontal) != is_sideways;
  bool& flipped = flips_columns ? reverses_columns : reverses_rows;
  flipped = !flipped;
}

Placer::Placer(const Kernels& kernels, const Grid& grid, Turn turn)
    : kernels_(kernels),
      pixel_bytes_(grid.pixel_bytes),
      turn_(turn),
      size_(turn_.is_sideways ? Size{grid.size.height, grid.size.width} : grid.size) {
  const auto offset_of = [&](int column, int row) {
    const Point pixel = in_result(column, row);
    return pixel.y * static_cast<std::ptrdiff_t>(grid.row_step) +
           pixel.x * static_cast<std::ptrdiff_t>(grid.pixel_step);
  };
  origin_ = grid.first + offset_of(0, 0);
  column_step_ = offset_of(1, 0) - offset_of(0, 0);
  row_step_ = offset_of(0, 1) - offset_of(0, 0);
}

Point Placer::in_result(int column, int row) const {
  if (turn_.reverses_columns) column = size_.width - 1 - column;
  if (turn_.reverses_rows) row = size_.height - 1 - row;
  return turn_.is_sideways ? Point{row, column} : Point{column, row};
}

Rect Placer::in_result(const Patch& patch) const {
  if (patch.columns.empty() || patch.rows.empty()) return {};
  const Point a = in_result(patch.columns.begin, patch.rows.begin);
  const Point b = in_result(patch.columns.end - 1, patch.rows.end - 1);
  return {std::min(a.x, b.x), std::min(a.y, b.y), std::abs(a.x - b.x) + 1, std::abs(a.y - b.y) + 1};
}

void Placer::place(const std::uint8_t* pixels, std::size_t stride, const Patch& patch, std::size_t offset) const {
  Placement placement{.from = pixels,
                      .from_row_step = static_cast<std::ptrdiff_t>(stride),
                      .to = address_of(patch.columns.begin, patch.rows.begin) + offset,
                      .to_pixel_step = column_step_,
                      .to_row_step = row_step_,
                      .pixels = patch.columns.size(),
                      .rows = patch.rows.size(),
                      .to_pixel_bytes = pixel_bytes_};
  if (patch.column_length != 0) {
    std::swap(placement.to_pixel_step, placement.to_row_step);
    std::swap(placement.pixels, placement.rows);
  }
  kernels_.place(placement);
}

}  // namespace yuvgpu::simd
