#pragma once

#include <cstdint>
#include <span>

namespace yuvgpu {

/// Numbers in untrusted bytes. Whatever lies past the end reads as 0.
struct StoredNumbers {
  std::span<const std::uint8_t> bytes;
  bool little_endian = false;

  [[nodiscard]] std::uint32_t at(std::uint64_t offset, std::size_t length) const {
    if (offset > bytes.size() || length > bytes.size() - offset) return 0;
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < length; ++i)
      value = value << 8U | bytes[static_cast<std::size_t>(offset) + (little_endian ? length - 1 - i : i)];
    return value;
  }
};

}  // namespace yuvgpu
