#include "format/samples.hpp"

#include "format/pieces.hpp"

namespace yuvgpu {
namespace {

/// Calls visit(x, y, piece, address) for each piece of each sample.
template <class Visit>
void visit_samples(const FrameLayout& layout, Channel channel, Visit visit) {
  const Storage& storage = storage_of(layout.format());
  const PlaneAddresses addresses(layout, storage[channel].plane);
  const Size size = storage.samples(channel, layout.size());
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      visit_pieces(storage, channel, x, y, [&](const SamplePiece& piece) {
        visit(x, y, piece, addresses.at(to_size(piece.column), piece.row));
      });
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
  visit_samples(frame.layout(), channel, [&](int x, int y, const SamplePiece& piece, std::size_t address) {
    const unsigned bits = (unsigned{buffer[address]} >> piece.byte_shift) & piece.mask();
    codes.at(x, y) |= static_cast<std::uint16_t>(bits << piece.code_shift);
  });
  return codes;
}

CodeReader::CodeReader(const Frame& frame, Channel channel)
    : storage_(&storage_of(frame.layout().format())),
      channel_(channel),
      addresses_(frame.layout(), (*storage_)[channel].plane),
      buffer_(frame.buffer(addresses_.rows().buffer)) {}

unsigned CodeReader::at(int x, int y) const {
  unsigned code = 0;
  visit_pieces(*storage_, channel_, x, y, [&](const SamplePiece& piece) {
    const unsigned byte = buffer_[addresses_.at(to_size(piece.column), piece.row)];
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
    const Size part = storage.mixed_samples();
    const std::size_t row_bytes = storage.row_bytes(plane, round_up(layout.size().width, part.width));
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
  visit_pieces(storage, channel, sample.x, sample.y, [&](const SamplePiece& piece) {
    first = std::min(first, addresses.at(to_size(piece.column), piece.row));
  });
  return first;
}

void write_codes(const FrameLayout& layout, Channel channel, const Codes& codes, std::span<std::uint8_t> buffer) {
  visit_samples(layout, channel, [&](int x, int y, const SamplePiece& piece, std::size_t address) {
    const unsigned bits = (unsigned{codes.at(x, y)} >> piece.code_shift) & piece.mask();
    const unsigned kept = buffer[address] & ~(piece.mask() << piece.byte_shift);
    buffer[address] = static_cast<std::uint8_t>(kept | bits << piece.byte_shift);
  });
}

}  // namespace yuvgpu
