#include "format/plane.hpp"

#include <algorithm>
#include <cstring>

namespace yuvgpu {

PlaneRows plane_rows(const FrameLayout& layout, int plane) {
  const Storage& storage = storage_of(layout.format());
  const PlaneLayout place = layout.plane(plane);
  PlaneRows rows{.buffer = place.buffer,
                 .offset = place.offset,
                 .stride = place.stride,
                 .row_bytes = storage.tiled() ? place.stride : storage.row_bytes(plane, layout.size().width),
                 .rows = storage.rows(plane, layout.size().height),
                 .line_pitch = place.stride};
  if (storage.arrangement == Arrangement::m420) {
    rows.rows_per_line = plane == 0 ? 2 : 1;
    rows.line_pitch = 3 * place.stride;
  } else if (storage.arrangement == Arrangement::columns) {
    const std::size_t width = to_size(storage.plane(plane).tile_bytes);
    rows.row_bytes = width * to_size(rows.rows);
    rows.rows = static_cast<int>(divide_up(storage.row_bytes(plane, layout.size().width), width));
  } else if (storage.arrangement == Arrangement::z_tiles) {
    // A row of tiles is interleaved with its partner, even if that is all padding.
    const int in_pairs = round_up(rows.rows, 2 * storage.plane(plane).tile_rows);
    rows.rows = std::min(in_pairs, storage.rows(plane, layout.stored_height()));
  }
  return rows;
}

std::size_t copy_plane(const Frame& frame, int plane, std::uint8_t* out, std::size_t stride, RowOrder order) {
  const PlaneRows from = plane_rows(frame.layout(), plane);
  const std::uint8_t* bytes = frame.buffer(from.buffer).data();
  if (from.line_pitch == stride && from.row_bytes == stride && order == RowOrder::as_stored) {
    std::memcpy(out, bytes + from.offset, stride * to_size(from.rows));
  } else {
    for (int row = 0; row < from.rows; ++row) {
      const int stored = order == RowOrder::reversed ? from.rows - 1 - row : row;
      std::memcpy(out + to_size(row) * stride, bytes + from.row_offset(stored), from.row_bytes);
    }
  }
  return from.row_bytes * to_size(from.rows);
}

void check_buffer_length(const FrameLayout& layout, int buffer, std::size_t length) {
  const std::size_t needed = layout.required_bytes(buffer);
  if (length < needed) {
    refuse("buffer {} of a {}x{} {} frame is too short: {} of {} bytes", buffer, layout.size().width,
           layout.size().height, info(layout.format()).name, length, needed);
  }
}

}  // namespace yuvgpu
