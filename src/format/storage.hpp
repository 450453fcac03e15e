#pragma once

#include <algorithm>
#include <array>
#include <yuvgpu/format.hpp>

#include "format/extent.hpp"

// How a format's samples lie in memory. The reference, the shaders and the pattern writer all work from this
// description, so a format of a known family is one row in format_table.cpp. shaders/shared/kernel_enums.inc
// numbers the two enums for the shaders.
namespace yuvgpu {

/// How a sample's bits are found within a row.
enum class Packing {
  little_endian,    ///< Sample x starts at bit `first_bit + x * step` of a stream that starts with low bits.
  big_endian,       ///< The same, in a stream that starts with high bits.
  ipu3,             ///< Little-endian, restarting every 25 samples on a 32-byte boundary.
  v210,             ///< Little-endian, restarting every 3 samples on a 4-byte boundary.
  y41p,             ///< U0 Y0 V0 Y1 U4 Y2 V4 Y3 Y4 Y5 Y6 Y7.
  mipi,             ///< The high bytes of a group, then its low bits.
  mediatek_column,  ///< Parts of 16x4: 16 bytes of low bits, a column in each, then 64 high bytes.
  mediatek_raster,  ///< The same, with the low bits in raster order.
  uyyvyy,           ///< U0 Y0 Y1 V0 Y2 Y3: after every two luma samples, a byte of chroma is skipped.
};

/// How rows are found within a plane.
enum class Arrangement {
  linear,
  m420,     ///< Two luma rows, then a chroma row.
  tiles,    ///< Tiles in raster order.
  z_tiles,  ///< Tiles in groups of 2x2 that alternate between a Z and a flipped Z.
  columns,  ///< Tiles as tall as the frame. The stride is from one to the next, and the planes may share them.
};

enum class Channel { y, u, v, a };
inline constexpr std::array all_channels{Channel::y, Channel::u, Channel::v, Channel::a};

constexpr bool is_chroma(Channel channel) { return channel == Channel::u || channel == Channel::v; }

struct Component {
  int plane = 0;
  int first_bit = 0;
  int step = 0;   ///< Bits from one sample to the next.
  int depth = 0;  ///< 0 if the format lacks the component.
  bool operator==(const Component&) const = default;
};

struct PlaneShape {
  int group_pixels = 1;  ///< A row is a whole number of groups, each covering this many luma columns...
  int group_bytes = 1;   ///< ...in this many bytes.
  int row_divisor = 1;   ///< Luma rows for each row of the plane.
  int tile_bytes = 1;
  int tile_rows = 1;
  bool operator==(const PlaneShape&) const = default;
};

struct Storage {
  Packing packing = Packing::little_endian;
  Arrangement arrangement = Arrangement::linear;
  Size block{1, 1};
  int plane_count = 1;
  std::array<PlaneShape, max_planes> planes{};
  std::array<Component, 4> components{};
  bool operator==(const Storage&) const = default;

  [[nodiscard]] constexpr const PlaneShape& plane(int index) const { return planes[to_size(index)]; }
  [[nodiscard]] constexpr const Component& operator[](Channel channel) const { return components[to_size(channel)]; }
  [[nodiscard]] constexpr bool has(Channel channel) const { return (*this)[channel].depth != 0; }
  [[nodiscard]] constexpr bool tiled() const { return arrangement >= Arrangement::tiles; }

  /// How many samples of a channel a picture has.
  [[nodiscard]] constexpr Size samples(Channel channel, Size picture) const {
    if (!is_chroma(channel)) return picture;
    return {divide_up(picture.width, block.width), divide_up(picture.height, block.height)};
  }

  [[nodiscard]] constexpr std::size_t row_bytes(int index, int width) const {
    return to_size(divide_up(width, plane(index).group_pixels) * plane(index).group_bytes);
  }

  /// The rows that hold a picture of this height, in whole tiles.
  [[nodiscard]] constexpr int rows(int index, int height) const {
    return round_up(divide_up(height, plane(index).row_divisor), plane(index).tile_rows);
  }

  /// MediaTek's formats mix the bits of each 16x4 samples, which are therefore read and written together.
  [[nodiscard]] constexpr Size mixed_samples() const {
    const bool mixes = packing == Packing::mediatek_column || packing == Packing::mediatek_raster;
    return mixes ? Size{16, 4} : Size{1, 1};
  }

  /// Whether every sample lies within an aligned byte or 16-bit word.
  [[nodiscard]] constexpr bool word_aligned() const {
    const auto in_one_word = [](const Component& c) { return c.step % 8 == 0 && c.first_bit % 16 + c.depth <= 16; };
    return packing == Packing::little_endian && std::all_of(components.begin(), components.end(), in_one_word);
  }
};

struct FormatRow {
  FormatInfo info;
  Storage storage;
};

std::span<const FormatRow> format_table();

/// Throws for a value that is no format.
const FormatRow& format_row(Format format);

/// The same format with U and V swapped, if there is one; in as many buffers, if there is a choice.
inline std::optional<Format> twin_of(Format format) {
  const FormatRow& own = format_row(format);
  Storage swapped = own.storage;
  std::swap(swapped.components[to_size(Channel::u)], swapped.components[to_size(Channel::v)]);
  std::optional<Format> twin;
  for (const FormatRow& row : format_table()) {
    if (swapped.has(Channel::u) && row.storage == swapped && (!twin || row.info.buffers == own.info.buffers))
      twin = row.info.format;
  }
  return twin;
}

inline const Storage& storage_of(Format format) { return format_row(format).storage; }

}  // namespace yuvgpu
