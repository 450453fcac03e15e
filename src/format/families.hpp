#pragma once

#include <numeric>
#include <string_view>

#include "format/storage.hpp"

// The layout families that the rows of the format table are made from.
namespace yuvgpu::families {

/// What holds one sample.
struct Word {
  int bits = 8;
  int depth = 8;  ///< How many of those bits are the sample...
  int shift = 0;  ///< ...and how many lie below them.
};

constexpr Word low_bits(int depth) { return {.bits = 16, .depth = depth}; }
constexpr Word top_bits(int depth) { return {.bits = 16, .depth = depth, .shift = 16 - depth}; }
constexpr Word ten_bit_stream{.bits = 10, .depth = 10};

/// A run of pixels, and the bytes that hold it.
struct Group {
  int pixels = 1;
  int bytes = 1;
};

constexpr PlaneShape rows_of(Group group, int row_divisor = 1) {
  return {.group_pixels = group.pixels, .group_bytes = group.bytes, .row_divisor = row_divisor};
}

/// The shortest run of `pixels` pixels in `bits` bits that ends on a byte.
constexpr Group whole_bytes(int pixels, int bits) {
  const int repeats = 8 / std::gcd(bits, 8);
  return {.pixels = repeats * pixels, .bytes = repeats * bits / 8};
}

constexpr Component& component_of(Storage& storage, char letter) {
  return storage.components[std::string_view("YUVA").find(letter)];
}

/// Every `step`th word of a plane's rows, from word number `first`.
constexpr Component words_of(int plane, Word word, int first, int step) {
  return {.plane = plane, .first_bit = first * word.bits + word.shift, .step = step * word.bits, .depth = word.depth};
}

/// A plane for each letter, in that order.
constexpr Storage planar(std::string_view order, Size block, Word word = {}) {
  Storage storage{.block = block, .plane_count = 0};
  for (const char letter : order) {
    const int plane = storage.plane_count++;
    const Size cover = letter == 'U' || letter == 'V' ? block : Size{1, 1};
    storage.planes[to_size(plane)] = rows_of(whole_bytes(cover.width, word.bits), cover.height);
    component_of(storage, letter) = words_of(plane, word, 0, 1);
  }
  return storage;
}

/// A plane of luma, and one of pairs.
constexpr Storage semi_planar(std::string_view pair, Size block, Word word = {}) {
  Storage storage{.block = block, .plane_count = 2};
  storage.planes[0] = rows_of(whole_bytes(1, word.bits));
  storage.planes[1] = rows_of(whole_bytes(block.width, 2 * word.bits), block.height);
  component_of(storage, 'Y') = words_of(0, word, 0, 1);
  component_of(storage, pair[0]) = words_of(1, word, 0, 2);
  component_of(storage, pair[1]) = words_of(1, word, 1, 2);
  return storage;
}

/// One plane that repeats these words. X is padding, and a second Y is a second pixel.
constexpr Storage packed(std::string_view order, Word word = {}) {
  const int pixels = order.find('Y') == order.rfind('Y') ? 1 : 2;
  const int words = static_cast<int>(order.size());
  Storage storage{.block = {pixels, 1}, .planes = {rows_of(whole_bytes(pixels, words * word.bits))}};
  for (const char letter : order) {
    if (letter == 'X') continue;
    const int first = static_cast<int>(order.find(letter));
    component_of(storage, letter) = words_of(0, word, first, letter == 'Y' ? words / pixels : words);
  }
  return storage;
}

/// The same samples with the high byte of each word first. Bits then count from the top of a word.
constexpr Storage big_endian(Storage storage) {
  storage.packing = Packing::big_endian;
  for (Component& component : storage.components) {
    if (component.depth == 0 || component.step % 16 != 0) continue;
    const int bits_below = component.first_bit % 16;
    const int bits_above = 16 - component.depth - bits_below;
    component.first_bit += bits_above - bits_below;
  }
  return storage;
}

struct Depths {
  int y;
  int u;
  int v;
};

/// A pixel in one 16-bit word, with V in its lowest bits, then U, then Y.
constexpr Storage bit_fields(Depths depths) {
  Storage storage{.planes = {rows_of({.pixels = 1, .bytes = 2})}};
  component_of(storage, 'V') = {.first_bit = 0, .step = 16, .depth = depths.v};
  component_of(storage, 'U') = {.first_bit = depths.v, .step = 16, .depth = depths.u};
  component_of(storage, 'Y') = {.first_bit = depths.v + depths.u, .step = 16, .depth = depths.y};
  return storage;
}

/// A pixel in one 32-bit word: U, Y and V in ten bits each from the bottom, then two bits of alpha.
constexpr Storage y410() {
  Storage storage{.planes = {rows_of({.pixels = 1, .bytes = 4})}};
  component_of(storage, 'U') = {.first_bit = 0, .step = 32, .depth = 10};
  component_of(storage, 'Y') = {.first_bit = 10, .step = 32, .depth = 10};
  component_of(storage, 'V') = {.first_bit = 20, .step = 32, .depth = 10};
  component_of(storage, 'A') = {.first_bit = 30, .step = 32, .depth = 2};
  return storage;
}

/// Ten-bit UYVY, three samples to a 32-bit word. A row is padded to whole runs of 48 pixels.
constexpr Storage v210() {
  Storage storage = packed("UYVY", ten_bit_stream);
  storage.packing = Packing::v210;
  storage.planes[0] = rows_of({.pixels = 48, .bytes = 128});
  return storage;
}

/// Luma alone, in groups that do not give each sample whole bytes.
constexpr Storage packed_luma(Packing packing, int depth, Group group) {
  Storage storage{.packing = packing, .planes = {rows_of(group)}};
  component_of(storage, 'Y') = {.step = depth, .depth = depth};
  return storage;
}

/// Packing::y41p finds the samples after the first of each component.
constexpr Storage y41p() {
  Storage storage{.packing = Packing::y41p, .block = {4, 1}, .planes = {rows_of({.pixels = 8, .bytes = 12})}};
  component_of(storage, 'U') = {.first_bit = 0, .step = 32, .depth = 8};
  component_of(storage, 'Y') = {.first_bit = 8, .step = 8, .depth = 8};
  component_of(storage, 'V') = {.first_bit = 16, .step = 32, .depth = 8};
  return storage;
}

constexpr Storage uyyvyy() {
  Storage storage{.packing = Packing::uyyvyy, .block = {4, 1}, .planes = {rows_of({.pixels = 4, .bytes = 6})}};
  component_of(storage, 'U') = {.first_bit = 0, .step = 48, .depth = 8};
  component_of(storage, 'Y') = {.first_bit = 8, .step = 8, .depth = 8};
  component_of(storage, 'V') = {.first_bit = 24, .step = 48, .depth = 8};
  return storage;
}

constexpr Storage m420() {
  Storage storage = semi_planar("UV", {2, 2});
  storage.arrangement = Arrangement::m420;
  return storage;
}

struct Tiles {
  int bytes = 0;
  int luma_rows = 0;
  int chroma_rows = luma_rows;
  Arrangement arrangement = Arrangement::tiles;
};

/// NV12 or one of its deeper kin, in tiles.
constexpr Storage tiled(Tiles tiles, Word word = {}, Packing packing = Packing::little_endian) {
  Storage storage = semi_planar("UV", {2, 2}, word);
  storage.packing = packing;
  storage.arrangement = tiles.arrangement;
  storage.planes[0].tile_bytes = storage.planes[1].tile_bytes = tiles.bytes;
  storage.planes[0].tile_rows = tiles.luma_rows;
  storage.planes[1].tile_rows = tiles.chroma_rows;
  return storage;
}

/// NV12 in columns this many bytes wide.
constexpr Storage in_columns(int bytes) {
  return tiled({.bytes = bytes, .luma_rows = 1, .arrangement = Arrangement::columns});
}

/// Ten-bit NV12, three samples to a 32-bit word, in columns of 128 bytes.
constexpr Storage p030_in_columns() {
  Storage storage =
      tiled({.bytes = 128, .luma_rows = 1, .arrangement = Arrangement::columns}, ten_bit_stream, Packing::v210);
  for (PlaneShape& plane : std::span(storage.planes).first(2)) {
    plane.group_pixels = 6;
    plane.group_bytes = 8;
  }
  return storage;
}

}  // namespace yuvgpu::families
