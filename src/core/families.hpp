#pragma once

#include <string_view>

#include "core/storage.hpp"

// The layout families that the rows of the format table are made from.
namespace yuvgpu::families {

/// A sample's container: `depth` bits, starting `shift` bits into `bits`.
struct Word {
  int bits = 8;
  int depth = 8;
  int shift = 0;
};

constexpr Word low_bits(int depth) { return {16, depth, 0}; }
constexpr Word top_bits(int depth) { return {16, depth, 16 - depth}; }
constexpr Word ten_bit_stream{10, 10, 0};

constexpr std::size_t channel_of(char letter) { return std::string_view("YUVA").find(letter); }

/// A plane for each letter, in that order.
constexpr Storage planar(std::string_view order, Size block, Word word = {}) {
  Storage storage{.block = block, .plane_count = static_cast<int>(order.size())};
  for (std::size_t plane = 0; plane < order.size(); ++plane) {
    const Size cover = order[plane] == 'U' || order[plane] == 'V' ? block : Size{1, 1};
    storage.planes[plane] = {cover.width, word.bits / 8, cover.height};
    storage.components[channel_of(order[plane])] = {static_cast<int>(plane), word.shift, word.bits, word.depth};
  }
  return storage;
}

/// A plane of luma, and one of pairs.
constexpr Storage semi_planar(std::string_view pair, Size block, Word word = {}) {
  Storage storage{.block = block, .plane_count = 2};
  const bool stream = word.bits % 8 != 0;
  storage.planes[0] = stream ? PlaneShape{4, 5} : PlaneShape{1, word.bits / 8};
  storage.planes[1] = stream ? PlaneShape{4, 5, block.height} : PlaneShape{block.width, word.bits / 4, block.height};
  storage.components[0] = {0, word.shift, word.bits, word.depth};
  storage.components[channel_of(pair[0])] = {1, word.shift, 2 * word.bits, word.depth};
  storage.components[channel_of(pair[1])] = {1, word.bits + word.shift, 2 * word.bits, word.depth};
  return storage;
}

/// One plane that repeats these words. X is padding.
constexpr Storage packed(std::string_view order, Word word = {}) {
  const int pixels = order.find('Y') == order.rfind('Y') ? 1 : 2;
  const int bits = static_cast<int>(order.size()) * word.bits;
  Storage storage{.block = {pixels, 1}, .planes = {{{pixels, bits / 8}}}};
  for (const char letter : order) {
    if (letter == 'X') continue;
    const int first_bit = static_cast<int>(order.find(letter)) * word.bits + word.shift;
    storage.components[channel_of(letter)] = {0, first_bit, letter == 'Y' ? bits / pixels : bits, word.depth};
  }
  return storage;
}

/// A pixel in one 16-bit word, with V in its lowest bits.
constexpr Storage bit_fields(int y, int u, int v) {
  return {.planes = {{{1, 2}}}, .components = {{{0, u + v, 16, y}, {0, v, 16, u}, {0, 0, 16, v}}}};
}

/// Luma alone, `pixels` samples in `bytes` bytes.
constexpr Storage packed_luma(Packing packing, int depth, int pixels, int bytes) {
  return {.packing = packing, .planes = {{{pixels, bytes}}}, .components = {{{0, 0, depth, depth}}}};
}

constexpr Storage y41p() {
  return {.packing = Packing::y41p,
          .block = {4, 1},
          .planes = {{{8, 12}}},
          .components = {{{0, 8, 8, 8}, {0, 0, 32, 8}, {0, 16, 32, 8}}}};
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

}  // namespace yuvgpu::families
