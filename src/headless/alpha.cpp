#include "headless/alpha.hpp"

#include <cstring>

#include "format/extent.hpp"
#include "format/rgb_channels.hpp"

namespace yuvgpu::detail {
namespace {

/// The pixels may be in uncached memory, where only long reads are quick. So they are fetched a piece at a time.
template <std::size_t kept_bytes>
void keep_first_bytes(std::span<const std::uint8_t> pixels, std::uint8_t* out) {
  std::array<std::uint8_t, 16384> piece;
  for (std::size_t start = 0; start < pixels.size(); start += piece.size()) {
    const std::size_t length = std::min(piece.size(), pixels.size() - start);
    std::memcpy(piece.data(), &pixels[start], length);
    for (std::size_t i = 0; i < length; i += 4, out += kept_bytes) std::memcpy(out, &piece[i], kept_bytes);
  }
}

}  // namespace

RgbView without_alpha(const RgbView& pixels, RgbFormat to, std::vector<std::uint8_t>& memory) {
  const std::size_t count = area(pixels.size());
  memory.resize(count * bytes_per_pixel(to));
  if (to == RgbFormat::grey8) {
    keep_first_bytes<1>(pixels.bytes().first(4 * count), memory.data());
  } else {
    keep_first_bytes<3>(pixels.bytes().first(4 * count), memory.data());
  }
  return {to, pixels.size(), memory};
}

RgbView with_alpha(const RgbView& pixels, std::vector<std::uint8_t>& memory) {
  memory.assign(4 * area(pixels.size()), 0xff);
  std::uint8_t* out = memory.data();
  for (int y = 0; y < pixels.size().height; ++y) {
    const auto row = pixels.row(y);
    if (pixels.format() == RgbFormat::grey8) {
      for (std::size_t i = 0; i < row.size(); ++i, out += 4) std::memset(out, row[i], 3);
    } else {
      for (std::size_t i = 0; i < row.size(); i += 3, out += 4) std::memcpy(out, &row[i], 3);
    }
  }
  return {with_four_channels(pixels.format()), pixels.size(), memory};
}

}  // namespace yuvgpu::detail
