#include <algorithm>
#include <limits>
#include <yuvgpu/layout.hpp>

#include "format/plane.hpp"

namespace yuvgpu {
namespace {

// With these bounds and max_side, no sum of offsets and planes can overflow.
constexpr std::size_t max_offset = std::numeric_limits<std::size_t>::max() / 4;
constexpr std::size_t max_stride = std::min<std::size_t>(std::numeric_limits<int>::max(), max_offset / 4 / max_side);

std::size_t checked_offset(std::size_t offset) {
  if (offset > max_offset) refuse("the offset {} is above the limit of {}", offset, max_offset);
  return offset;
}

std::size_t stride_multiple(const Storage& storage) {
  return to_size(storage.plane(0).tile_bytes) * (storage.arrangement == Arrangement::z_tiles ? 2 : 1);
}

std::size_t least_stride(const Storage& storage, int plane, int width) {
  // M420's luma rows share the stride of its chroma rows, which can be a byte longer.
  const int longest = storage.arrangement == Arrangement::m420 ? 1 : plane;
  return round_up(storage.row_bytes(longest, width), stride_multiple(storage));
}

/// Tiles cut a stream of bits anywhere, so a row of them need not end with a whole group of pixels.
bool holds_every_bit(const Storage& storage, int plane, int width, std::size_t stride) {
  if (!storage.tiled() || storage.packing != Packing::big_endian) return false;
  const PlaneShape& shape = storage.plane(plane);
  return stride * to_size(shape.group_pixels) >= to_size(round_up(width, storage.block.width) * shape.group_bytes);
}

/// Checks a stride that was given, or derives one that was not.
std::size_t choose_stride(Format format, int width, int plane, std::size_t given, std::size_t luma_stride) {
  const Storage& storage = storage_of(format);
  const std::size_t least = least_stride(storage, plane, width);
  if (given == 0) {
    const PlaneShape& luma = storage.plane(0);
    const PlaneShape& shape = storage.plane(plane);
    return std::max(least, divide_up(luma_stride * to_size(luma.group_pixels * shape.group_bytes),
                                     to_size(luma.group_bytes * shape.group_pixels)));
  }
  const std::string_view name = info(format).name;
  if (given > max_stride) refuse("the stride {} is above the limit of {}", given, max_stride);
  if (given < least && !holds_every_bit(storage, plane, width, given)) {
    refuse("the stride {} is too short: plane {} of {} needs {} bytes for {} pixels", given, plane, name, least, width);
  }
  if (given % stride_multiple(storage) != 0) {
    refuse("the stride {} is not whole tiles: {} needs a multiple of {} bytes", given, name, stride_multiple(storage));
  }
  if (storage.arrangement == Arrangement::m420 && plane == 1 && given != luma_stride) {
    refuse("M420 has one stride for all its rows, not {} and {}", luma_stride, given);
  }
  return given;
}

/// The bytes of one column that a plane takes.
std::size_t column_bytes(const Storage& storage, int plane, int stored_height) {
  return to_size(storage.plane(plane).tile_bytes * storage.rows(plane, stored_height));
}

/// As choose_stride(), from one column to the next. Unless they are in separate buffers, the planes share each column.
std::size_t choose_column_stride(Format format, int stored_height, int plane, const Padding& padding) {
  const Storage& storage = storage_of(format);
  const auto bytes_of = [&](int index) { return column_bytes(storage, index, stored_height); };
  const std::size_t least = padding.separate_buffers ? bytes_of(plane) : bytes_of(0) + bytes_of(1);
  std::size_t given = padding.strides[to_size(plane)];
  if (given == 0 && !padding.separate_buffers) given = padding.strides[0];
  if (given == 0) return least;
  if (given < least || given > max_stride || given % stride_multiple(storage) != 0) {
    refuse("the stride of {} is from column to column: a multiple of {} bytes from {} on, not {}", info(format).name,
           stride_multiple(storage), least, given);
  }
  return given;
}

std::size_t stored_end(const FrameLayout& layout, int plane) {
  const Storage& storage = storage_of(layout.format());
  if (storage.arrangement == Arrangement::columns) {
    const PlaneRows columns = plane_rows(layout, plane);
    const bool shares_columns =
        plane == 1 && columns.buffer == 0 && columns.offset - layout.plane(0).offset < columns.stride;
    return shares_columns ? stored_end(layout, 0) : columns.offset + columns.stride * to_size(columns.rows);
  }
  const bool m420 = storage.arrangement == Arrangement::m420;
  const PlaneLayout place = layout.plane(m420 ? 0 : plane);
  const int rows = m420 ? 3 * divide_up(layout.stored_height(), 2) : storage.rows(plane, layout.stored_height());
  return place.offset + place.stride * to_size(rows);
}

template <class EndOfPlane>
std::size_t buffer_end(const FrameLayout& layout, int buffer, EndOfPlane end_of) {
  check_index(buffer, layout.buffer_count(), "buffer");
  std::size_t end = 0;
  for (int plane = 0; plane < layout.plane_count(); ++plane) {
    if (layout.plane(plane).buffer == buffer) end = std::max(end, end_of(plane));
  }
  return end;
}

}  // namespace

FrameLayout::FrameLayout(Format format, Size size, const Padding& padding)
    : format_(format),
      size_(size),
      stored_height_(padding.stored_height != 0 ? padding.stored_height : size.height),
      plane_count_(info(format).planes) {
  check_size(size, "the frame");
  if (stored_height_ < size.height || stored_height_ > max_side) {
    refuse("the stored height {} must be from the frame's {} rows to {}", stored_height_, size.height, max_side);
  }
  const bool m420 = storage_of(format).arrangement == Arrangement::m420;
  const bool in_columns = storage_of(format).arrangement == Arrangement::columns;
  if (m420 && padding.separate_buffers) refuse("M420's planes are interleaved, so they cannot be in separate buffers");
  for (int index = 0; index < max_planes; ++index) {
    const std::size_t given = padding.strides[to_size(index)];
    if (index >= plane_count_) {
      if (given != 0) refuse("{} strides were given, but {} has {}", index + 1, info(format).name, plane_count_);
      continue;
    }
    PlaneLayout& place = planes_[to_size(index)];
    place.stride = in_columns ? choose_column_stride(format, stored_height_, index, padding)
                              : choose_stride(format, size.width, index, given, planes_[0].stride);
    if (index == 0 || padding.separate_buffers) {
      place.buffer = index;
      place.offset = checked_offset(padding.offset);
    } else if (in_columns) {
      place.offset = planes_[0].offset + column_bytes(storage_of(format), 0, stored_height_);
    } else {
      place.offset = m420 ? planes_[0].offset + 2 * place.stride : stored_end(*this, index - 1);
    }
  }
}

FrameLayout FrameLayout::from_planes(Format format, Size size, std::span<const PlaneLayout> planes, int stored_height) {
  const std::size_t count = storage_of(format).arrangement == Arrangement::m420 ? 1 : to_size(info(format).planes);
  if (planes.size() != 1 && planes.size() != count) {
    refuse("{} planes were given, but {} is stored as {}", planes.size(), info(format).name, count);
  }
  // Planes that are each given a place need no room for one another.
  Padding padding{.stored_height = stored_height, .offset = planes[0].offset, .separate_buffers = planes.size() > 1};
  for (std::size_t i = 0; i < planes.size(); ++i) padding.strides[i] = planes[i].stride;
  FrameLayout layout(format, size, padding);
  int buffers = 0;
  for (std::size_t i = 0; i < planes.size(); ++i) {
    if (planes[i].buffer < 0 || planes[i].buffer > buffers) {
      refuse("plane {} is in buffer {}; buffers must be numbered from 0, in the order of use", i, planes[i].buffer);
    }
    buffers = std::max(buffers, planes[i].buffer + 1);
    layout.planes_[i].buffer = planes[i].buffer;
    layout.planes_[i].offset = checked_offset(planes[i].offset);
  }
  return layout;
}

FrameLayout FrameLayout::as_bottom_up() const {
  if (storage_of(format_).arrangement != Arrangement::linear) {
    refuse("{} cannot be bottom-up: its rows are tiled or interleaved", info(format_).name);
  }
  FrameLayout layout = *this;
  layout.bottom_up_ = true;
  return layout;
}

int FrameLayout::buffer_count() const noexcept {
  int last = 0;
  for (const PlaneLayout& place : planes_) last = std::max(last, place.buffer);
  return last + 1;
}

PlaneLayout FrameLayout::plane(int index) const {
  check_index(index, plane_count_, "plane");
  return planes_[to_size(index)];
}

std::size_t FrameLayout::required_bytes(int buffer) const {
  return buffer_end(*this, buffer, [&](int index) { return plane_rows(*this, index).end(); });
}

std::size_t FrameLayout::stored_bytes(int buffer) const {
  return buffer_end(*this, buffer, [&](int index) { return stored_end(*this, index); });
}

}  // namespace yuvgpu
