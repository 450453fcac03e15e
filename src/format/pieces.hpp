#pragma once

#include "format/storage.hpp"

// Where the bits of a sample lie in the rows of its plane.
namespace yuvgpu {

/// Some of a sample's bits, all within one byte.
struct SamplePiece {
  int column;  ///< In bytes, before any tiling.
  int row;
  int byte_shift;
  int bits;
  int code_shift;
  [[nodiscard]] unsigned mask() const { return (1U << bits) - 1U; }
};

template <class Visit>
void visit_little_endian(int bit, int row, int depth, Visit visit) {
  for (int done = 0; done < depth;) {
    const int at = bit + done;
    const int bits = std::min(8 - at % 8, depth - done);
    visit(SamplePiece{at / 8, row, at % 8, bits, done});
    done += bits;
  }
}

template <class Visit>
void visit_big_endian(int bit, int row, int depth, Visit visit) {
  for (int done = 0; done < depth;) {
    const int at = bit + done;
    const int bits = std::min(8 - at % 8, depth - done);
    done += bits;
    visit(SamplePiece{at / 8, row, 8 - at % 8 - bits, bits, depth - done});
  }
}

/// A part is 80 bytes, which we address as four rows of a tile 20 bytes wide.
template <class Visit>
void visit_mediatek(bool by_column, int index, int y, Visit visit) {
  const int x = index % 16;
  const int row = y % 4;
  const auto piece = [&](int byte, int shift, int bits, int code_shift) {
    visit(SamplePiece{index / 16 * 20 + byte % 20, y - row + byte / 20, shift, bits, code_shift});
  };
  piece(16 + row * 16 + x, 0, 8, 2);
  piece(by_column ? x : row * 4 + x / 4, 2 * (by_column ? row : x % 4), 2, 0);
}

/// Calls visit(piece) for each piece of the sample in column x of row y.
template <class Visit>
void visit_pieces(const Storage& storage, Channel channel, int x, int y, Visit visit) {
  const Component& component = storage[channel];
  const PlaneShape& shape = storage.plane(component.plane);
  const int bit = component.first_bit + x * component.step;
  switch (storage.packing) {
    case Packing::little_endian: return visit_little_endian(bit, y, component.depth, visit);
    case Packing::big_endian: return visit_big_endian(bit, y, component.depth, visit);
    case Packing::ipu3: return visit_little_endian(x / 25 * 256 + x % 25 * 10, y, 10, visit);
    case Packing::v210: return visit_little_endian(bit / 30 * 32 + bit % 30, y, 10, visit);
    case Packing::uyyvyy: return visit(SamplePiece{channel == Channel::y ? 1 + x + x / 2 : bit / 8, y, 0, 8, 0});
    case Packing::y41p: {
      constexpr std::array luma_bytes{1, 3, 5, 7, 8, 9, 10, 11};
      const int column = channel == Channel::y ? x / 8 * 12 + luma_bytes[to_size(x % 8)]
                                               : x / 2 * 12 + x % 2 * 4 + component.first_bit / 8;
      return visit(SamplePiece{column, y, 0, 8, 0});
    }
    case Packing::mipi: {
      const int group = x / shape.group_pixels * shape.group_bytes;
      const int index = x % shape.group_pixels;
      const int low = component.depth - 8;
      visit(SamplePiece{group + index, y, 0, 8, low});
      return visit_little_endian((group + shape.group_pixels) * 8 + index * low, y, low, visit);
    }
    case Packing::mediatek_column:
    case Packing::mediatek_raster:
      return visit_mediatek(storage.packing == Packing::mediatek_column, bit / 10, y, visit);
  }
}

}  // namespace yuvgpu
