#include "format/samples.hpp"

namespace yuvgpu {
namespace {

/// Some of a sample's bits, all within one byte.
struct Piece {
  int column;
  int row;
  int byte_shift;
  int bits;
  int code_shift;
  [[nodiscard]] unsigned mask() const { return (1U << bits) - 1U; }
};

template <class Visit>
void little_endian(int bit, int row, int depth, Visit visit) {
  for (int done = 0; done < depth;) {
    const int at = bit + done;
    const int bits = std::min(8 - at % 8, depth - done);
    visit(Piece{at / 8, row, at % 8, bits, done});
    done += bits;
  }
}

template <class Visit>
void big_endian(int bit, int row, int depth, Visit visit) {
  for (int done = 0; done < depth;) {
    const int at = bit + done;
    const int bits = std::min(8 - at % 8, depth - done);
    done += bits;
    visit(Piece{at / 8, row, 8 - at % 8 - bits, bits, depth - done});
  }
}

/// A part is 80 bytes, which we address as four rows of a tile 20 bytes wide.
template <class Visit>
void mediatek(bool by_column, int index, int y, Visit visit) {
  const int x = index % 16;
  const int row = y % 4;
  const auto piece = [&](int byte, int shift, int bits, int code_shift) {
    visit(Piece{index / 16 * 20 + byte % 20, y - row + byte / 20, shift, bits, code_shift});
  };
  piece(16 + row * 16 + x, 0, 8, 2);
  piece(by_column ? x : row * 4 + x / 4, 2 * (by_column ? row : x % 4), 2, 0);
}

template <class Visit>
void visit_pieces(const Storage& storage, Channel channel, int x, int y, Visit visit) {
  const Component& component = storage[channel];
  const PlaneShape& shape = storage.plane(component.plane);
  const int bit = component.first_bit + x * component.step;
  switch (storage.packing) {
    case Packing::little_endian: return little_endian(bit, y, component.depth, visit);
    case Packing::big_endian: return big_endian(bit, y, component.depth, visit);
    case Packing::ipu3: return little_endian(x / 25 * 256 + x % 25 * 10, y, 10, visit);
    case Packing::v210: return little_endian(bit / 30 * 32 + bit % 30, y, 10, visit);
    case Packing::uyyvyy: return visit(Piece{channel == Channel::y ? 1 + x + x / 2 : bit / 8, y, 0, 8, 0});
    case Packing::y41p: {
      constexpr std::array luma_bytes{1, 3, 5, 7, 8, 9, 10, 11};
      const int column = channel == Channel::y ? x / 8 * 12 + luma_bytes[to_size(x % 8)]
                                               : x / 2 * 12 + x % 2 * 4 + component.first_bit / 8;
      return visit(Piece{column, y, 0, 8, 0});
    }
    case Packing::mipi: {
      const int group = x / shape.group_pixels * shape.group_bytes;
      const int index = x % shape.group_pixels;
      const int low = component.depth - 8;
      visit(Piece{group + index, y, 0, 8, low});
      return little_endian((group + shape.group_pixels) * 8 + index * low, y, low, visit);
    }
    case Packing::mediatek_column:
    case Packing::mediatek_raster: return mediatek(storage.packing == Packing::mediatek_column, bit / 10, y, visit);
  }
}

/// Calls visit(x, y, piece, address) for each piece of each sample.
template <class Visit>
void visit_samples(const FrameLayout& layout, Channel channel, Visit visit) {
  const Storage& storage = storage_of(layout.format());
  const PlaneAddresses addresses(layout, storage[channel].plane);
  const Size size = storage.samples(channel, layout.size());
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      visit_pieces(storage, channel, x, y,
                   [&](const Piece& piece) { visit(x, y, piece, addresses.at(to_size(piece.column), piece.row)); });
    }
  }
}

}  // namespace

PlaneAddresses::PlaneAddresses(const FrameLayout& layout, int plane)
    : rows_(plane_rows(layout, plane)),
      shape_(storage_of(layout.format()).plane(plane)),
      arrangement_(storage_of(layout.format()).arrangement),
      bottom_up_(layout.is_bottom_up()) {}

std::size_t PlaneAddresses::at(std::size_t column, int row) const {
  if (bottom_up_) row = rows_.rows - 1 - row;
  if (arrangement_ == Arrangement::linear) return rows_.offset + to_size(row) * rows_.stride + column;
  if (arrangement_ == Arrangement::m420) return rows_.row_offset(row) + column;
  const std::size_t width = to_size(shape_.tile_bytes);
  if (arrangement_ == Arrangement::columns) {
    return rows_.offset + column / width * rows_.stride + to_size(row) * width + column % width;
  }
  const std::size_t height = to_size(shape_.tile_rows);
  const std::size_t across = rows_.stride / width;
  const std::size_t x = column / width;
  const std::size_t y = to_size(row) / height;
  std::size_t tile = y * across + x;
  const bool has_partner = (y | 1U) < to_size(rows_.rows) / height;
  if (arrangement_ == Arrangement::z_tiles && has_partner) {
    //  0  1  6  7  8  9 ...
    //  2  3  4  5 10 11 ...
    constexpr std::array<std::size_t, 8> order{0, 1, 6, 7, 2, 3, 4, 5};
    tile = y / 2 * 2 * across + x / 4 * 8 + order[y % 2 * 4 + x % 4];
  }
  return rows_.offset + (tile * height + to_size(row) % height) * width + column % width;
}

Codes read_codes(const Frame& frame, Channel channel) {
  const Storage& storage = storage_of(frame.layout().format());
  if (!storage.has(channel)) return Codes();
  Codes codes(storage.samples(channel, frame.layout().size()));
  const Bytes buffer = frame.buffer(frame.layout().plane(storage[channel].plane).buffer);
  visit_samples(frame.layout(), channel, [&](int x, int y, const Piece& piece, std::size_t address) {
    const unsigned bits = (unsigned{buffer[address]} >> piece.byte_shift) & piece.mask();
    codes.at(x, y) |= static_cast<std::uint16_t>(bits << piece.code_shift);
  });
  return codes;
}

unsigned read_code(const Frame& frame, Channel channel, Point sample) {
  const Storage& storage = storage_of(frame.layout().format());
  const PlaneAddresses addresses(frame.layout(), storage[channel].plane);
  const Bytes buffer = frame.buffer(addresses.rows().buffer);
  unsigned code = 0;
  visit_pieces(storage, channel, sample.x, sample.y, [&](const Piece& piece) {
    const unsigned byte = buffer[addresses.at(to_size(piece.column), piece.row)];
    code |= ((byte >> piece.byte_shift) & piece.mask()) << piece.code_shift;
  });
  return code;
}

void clear_rows(const MutableFrame& frame) {
  const FrameLayout& layout = frame.layout();
  const Storage& storage = storage_of(layout.format());
  for (int plane = 0; plane < layout.plane_count(); ++plane) {
    const PlaneAddresses addresses(layout, plane);
    const MutableBytes buffer = frame.buffer(addresses.rows().buffer);
    // MediaTek's formats mix the bits of each 16x4 samples.
    const bool mixes = storage.packing == Packing::mediatek_column || storage.packing == Packing::mediatek_raster;
    const Size part = mixes ? Size{16, 4} : Size{1, 1};
    const std::size_t row_bytes =
        std::min(storage.row_bytes(plane, round_up(layout.size().width, part.width)), addresses.rows().stride);
    const int rows = round_up(divide_up(layout.size().height, storage.plane(plane).row_divisor), part.height);
    for (int row = 0; row < rows; ++row) {
      for (std::size_t column = 0; column < row_bytes; ++column) buffer[addresses.at(column, row)] = 0;
    }
  }
}

std::size_t copy_rows(const Frame& from, const MutableFrame& to) {
  std::size_t copied = 0;
  for (int plane = 0; plane < to.layout().plane_count(); ++plane) {
    const PlaneAddresses source(from.layout(), plane);
    const PlaneAddresses destination(to.layout(), plane);
    const PlaneRows& rows = destination.rows();
    for (int row = 0; row < rows.rows; ++row, copied += rows.row_bytes)
      std::copy_n(&from.buffer(source.rows().buffer)[source.at(0, row)], rows.row_bytes,
                  &to.buffer(rows.buffer)[destination.at(0, row)]);
  }
  return copied;
}

std::size_t address_of(const FrameLayout& layout, Channel channel, Point sample) {
  const Storage& storage = storage_of(layout.format());
  const PlaneAddresses addresses(layout, storage[channel].plane);
  std::size_t first = SIZE_MAX;
  visit_pieces(storage, channel, sample.x, sample.y,
               [&](const Piece& piece) { first = std::min(first, addresses.at(to_size(piece.column), piece.row)); });
  return first;
}

void write_codes(const FrameLayout& layout, Channel channel, const Codes& codes, std::span<std::uint8_t> buffer) {
  visit_samples(layout, channel, [&](int x, int y, const Piece& piece, std::size_t address) {
    const unsigned bits = (unsigned{codes.at(x, y)} >> piece.code_shift) & piece.mask();
    const unsigned kept = buffer[address] & ~(piece.mask() << piece.byte_shift);
    buffer[address] = static_cast<std::uint8_t>(kept | bits << piece.byte_shift);
  });
}

}  // namespace yuvgpu
