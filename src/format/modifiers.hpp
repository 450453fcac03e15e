#pragma once

#include <cstdint>

// The DRM format modifiers that we know by name. A modifier's top byte is its vendor.
namespace yuvgpu {

inline constexpr std::uint64_t samsung_64_32 = 0x0400000000000001;
inline constexpr std::uint64_t samsung_16_16 = 0x0400000000000002;
inline constexpr std::uint64_t allwinner_tiled = 0x0900000000000001;
inline constexpr std::uint64_t broadcom_sand128 = 0x0700000000000004;

/// DRM_FORMAT_MOD_INVALID: only the driver that made the buffer knows its layout.
inline constexpr std::uint64_t implicit_modifier = 0x00ffffffffffffff;

/// A Broadcom modifier holds a number between its vendor and its lowest byte: for SAND, the rows in a column.
inline constexpr std::uint64_t broadcom_parameter_bits = 0x00ffffffffffff00;

constexpr bool is_sand128(std::uint64_t modifier) { return (modifier & ~broadcom_parameter_bits) == broadcom_sand128; }
constexpr std::uint64_t sand_column_rows(std::uint64_t modifier) { return (modifier & broadcom_parameter_bits) >> 8U; }

}  // namespace yuvgpu
