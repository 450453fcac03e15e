#pragma once

#include <cstdint>
#include <string_view>

namespace yuvgpu {

/// A fifth character, '*', sets V4L2's big-endian bit.
constexpr std::uint32_t fourcc(std::string_view text) {
  std::uint32_t code = text.size() == 5 ? 1U << 31U : 0U;
  for (std::size_t i = 0; i < 4 && i < text.size(); ++i) code |= static_cast<std::uint32_t>(text[i]) << (8 * i);
  return code;
}

}  // namespace yuvgpu
