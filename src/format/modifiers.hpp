#pragma once

#include <cstdint>

// The DRM format modifiers that we know by name. A modifier's top byte is its vendor.
namespace yuvgpu {

inline constexpr std::uint64_t samsung_64_32 = 0x0400000000000001;
inline constexpr std::uint64_t samsung_16_16 = 0x0400000000000002;
inline constexpr std::uint64_t vivante_tiled = 0x0600000000000001;
inline constexpr std::uint64_t mediatek_16l_32s = 0x0b00000000000001;
inline constexpr std::uint64_t mediatek_low_bits_tiled = 0x0b00000000010001;
inline constexpr std::uint64_t mediatek_low_bits_raster = 0x0b00000000020001;
inline constexpr std::uint64_t allwinner_tiled = 0x0900000000000001;
inline constexpr std::uint64_t broadcom_sand128 = 0x0700000000000004;

/// DRM_FORMAT_MOD_INVALID: only the driver that made the buffer knows its layout.
inline constexpr std::uint64_t implicit_modifier = 0x00ffffffffffffff;

/// Whether the modifier stands for any kind of compression. The fields are those of the kernel's drm_fourcc.h.
constexpr bool is_compressed(std::uint64_t modifier) {
  enum Vendor : std::uint64_t {
    intel = 1,
    amd = 2,
    nvidia = 3,
    qualcomm = 5,
    vivante = 6,
    arm = 8,
    amlogic = 10,
    mediatek = 11
  };
  const auto field = [&](unsigned first_bit, unsigned bits) {
    return modifier >> first_bit & ((std::uint64_t{1} << bits) - 1);
  };
  constexpr std::uint64_t intel_yf_tiles = 3;  // X and Y tiles come before it.
  constexpr std::uint64_t intel_tile_4 = 9;
  constexpr std::uint64_t arm_plain_tiles = 1;
  switch (field(56, 8)) {
    case intel: return field(0, 56) > intel_yf_tiles && field(0, 56) != intel_tile_4;
    case amd: return field(13, 1) != 0;                // DCC.
    case nvidia: return field(23, 3) != 0;             // The type of compression.
    case qualcomm: return field(0, 56) == 1;           // UBWC.
    case vivante: return field(48, 8) != 0;            // Tile status, and DEC400.
    case arm: return field(52, 4) != arm_plain_tiles;  // AFBC and AFRC.
    case amlogic: return true;
    case mediatek: return field(8, 4) != 0;
    default: return false;
  }
}

/// A Broadcom modifier holds a number between its vendor and its lowest byte: for SAND, the rows in a column.
inline constexpr std::uint64_t broadcom_parameter_bits = 0x00ffffffffffff00;

constexpr bool is_sand128(std::uint64_t modifier) { return (modifier & ~broadcom_parameter_bits) == broadcom_sand128; }
constexpr std::uint64_t sand_column_rows(std::uint64_t modifier) { return (modifier & broadcom_parameter_bits) >> 8U; }
constexpr std::uint64_t sand128_with_rows(std::uint64_t rows) { return broadcom_sand128 | rows << 8U; }

/// Drivers and our own table list SAND without the height of its columns.
constexpr std::uint64_t as_listed(std::uint64_t modifier) { return is_sand128(modifier) ? broadcom_sand128 : modifier; }

}  // namespace yuvgpu
