#pragma once

#include <cstdint>
#include <yuvgpu/frame.hpp>

#include "format/storage.hpp"

namespace yuvgpu {

/// One plane of a layout, as rows of bytes in the order of memory. A tiled plane is whole rows of tiles, cut every
/// `stride` bytes. For a plane in columns, each of those counts as a row.
struct PlaneRows {
  int buffer = 0;
  std::size_t offset = 0;
  std::size_t stride = 0;
  std::size_t row_bytes = 0;
  int rows = 0;
  int rows_per_line = 1;       ///< 2 for M420's luma.
  std::size_t line_pitch = 0;  ///< The stride, or three of them in M420.

  [[nodiscard]] std::size_t row_offset(int row) const {
    return offset + to_size(row / rows_per_line) * line_pitch + to_size(row % rows_per_line) * stride;
  }
  [[nodiscard]] std::size_t end() const { return row_offset(rows - 1) + row_bytes; }
};

PlaneRows plane_rows(const FrameLayout& layout, int plane);

enum class RowOrder { as_stored, reversed };

/// Copies a plane's rows to `out`, `stride` bytes apart. Returns how many bytes of the picture that was.
std::size_t copy_plane(const Frame& frame, int plane, std::uint8_t* out, std::size_t stride, RowOrder order);

/// Throws unless a buffer of this length holds its planes.
void check_buffer_length(const FrameLayout& layout, int buffer, std::size_t length);

}  // namespace yuvgpu
