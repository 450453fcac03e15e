#include <cstring>
#include <yuvgpu/frame.hpp>

#include "format/samples.hpp"

namespace yuvgpu {

Frame::Frame(const FrameLayout& layout, Bytes buffer) : Frame(layout, std::span(&buffer, 1)) {}

Frame::Frame(const FrameLayout& layout, std::span<const Bytes> buffers) : layout_(layout) {
  if (buffers.size() != to_size(layout.buffer_count())) {
    refuse("{} buffers were given, but the layout has {}", buffers.size(), layout.buffer_count());
  }
  for (int index = 0; index < layout.buffer_count(); ++index) {
    const Bytes bytes = buffers[to_size(index)];
    check_buffer_length(layout, index, bytes.data() != nullptr ? bytes.size() : 0);
    buffers_[to_size(index)] = bytes;
  }
}

Frame Frame::tight(Format format, Size size, Bytes bytes) { return {FrameLayout(format, size), bytes}; }

Frame Frame::from_planes(Format format, Size size, std::span<const PlaneBytes> planes) {
  if (planes.size() > max_planes) refuse("{} planes were given; no format has over {}", planes.size(), max_planes);
  std::array<PlaneLayout, max_planes> places{};
  std::array<Bytes, max_planes> buffers{};
  for (std::size_t i = 0; i < planes.size(); ++i) {
    places[i] = {.buffer = static_cast<int>(i), .stride = planes[i].stride};
    buffers[i] = planes[i].bytes;
  }
  return {FrameLayout::from_planes(format, size, std::span(places).first(planes.size())),
          std::span(buffers).first(planes.size())};
}

Frame Frame::from_planes(Format format, Size size, std::initializer_list<PlaneBytes> planes) {
  return from_planes(format, size, std::span(planes.begin(), planes.size()));
}

Bytes Frame::buffer(int index) const {
  check_index(index, layout_.buffer_count(), "buffer");
  return buffers_[to_size(index)];
}

void copy_tight(const Frame& frame, std::vector<std::uint8_t>& out) {
  const FrameLayout tight(frame.layout().format(), frame.layout().size());
  out.assign(tight.stored_bytes(), 0);
  for (int plane = 0; plane < tight.plane_count(); ++plane) {
    const PlaneAddresses from(frame.layout(), plane);
    const PlaneAddresses to(tight, plane);
    const std::uint8_t* bytes = frame.buffer(from.rows().buffer).data();
    const Storage& storage = storage_of(tight.format());
    const std::size_t run = storage.tiled() ? to_size(storage.plane(plane).tile_bytes) : to.rows().row_bytes;
    const bool in_columns = storage.arrangement == Arrangement::columns;
    const std::size_t row_bytes = in_columns ? run * to_size(to.rows().rows) : to.rows().row_bytes;
    for (int row = 0; row < storage.rows(plane, tight.size().height); ++row) {
      for (std::size_t column = 0; column < row_bytes; column += run) {
        std::memcpy(&out[to.at(column, row)], bytes + from.at(column, row), run);
      }
    }
  }
}

}  // namespace yuvgpu
