#include "identify/words.hpp"

#include <bit>
#include <cstdlib>

#include "format/storage.hpp"

namespace yuvgpu::identify {
namespace {

/// Of one byte of each word.
struct Lane {
  unsigned any_bits = 0;
  double roughness = 0;  ///< The mean change from four words before, which is the same component in any packing.
  bool always_neutral = true;
};

/// The depth of samples that lie in the low bits, if the high byte shows one.
std::optional<int> low_aligned_depth(const Lane& low, const Lane& high) {
  if (high.any_bits == 0 || low.any_bits < 16) return std::nullopt;
  if (high.any_bits < 4) return 10;
  if (high.any_bits < 16) return 12;
  return high.any_bits < 64 && low.roughness > 8 + 4 * high.roughness ? std::optional(14) : std::nullopt;
}

bool is_fine_detail(const Lane& low, const Lane& high) { return low.roughness > 25 + 3 * high.roughness; }

}  // namespace

std::optional<Words> words_of(Format format) {
  const Storage& storage = storage_of(format);
  const Component luma = storage[Channel::y];
  const bool big_endian = storage.packing == Packing::big_endian;
  const int bits = luma.depth > 8 ? 16 : 8;
  const auto in_one_word = [&](const Component& c) {
    return c.depth == 0 || (c.depth >= 8 && c.step % bits == 0 && c.first_bit % bits + c.depth <= bits);
  };
  const bool plain = storage.packing == Packing::little_endian || big_endian;
  if (!plain || storage.tiled() || !std::ranges::all_of(storage.components, in_one_word)) return std::nullopt;
  return Words{bits / 8, big_endian, big_endian ? bits - luma.first_bit % bits : luma.first_bit % bits + luma.depth};
}

WordStatistics measure_words(Bytes bytes) {
  constexpr std::size_t back = 8;
  const std::size_t step = 2 * (bytes.size() / 200000 | 1U);
  WordStatistics result;
  std::array<Lane, 2> lanes{};
  double count = 0;
  double changing = 0;
  double doubled = 0;
  for (std::size_t at = back; at + 1 < bytes.size(); at += step) {
    for (std::size_t i = 0; i < lanes.size(); ++i) {
      lanes[i].any_bits |= bytes[at + i];
      lanes[i].roughness += std::abs(bytes[at + i] - bytes[at + i - back]);
      lanes[i].always_neutral &= bytes[at + i] == 128;
    }
    result.largest = std::max(result.largest, bytes[at] + 256U * bytes[at + 1]);
    ++count;
    changing += bytes[at + 1] != bytes[at - 1] ? 1 : 0;
    doubled += bytes[at] == bytes[at + 1] ? 1 : 0;
  }
  for (Lane& lane : lanes) lane.roughness /= std::max(count, 1.0);
  const auto& [first, second] = lanes;
  // FFmpeg widens 8 bits to 16 by repeating the byte.
  const bool repeated = doubled == count && changing > 0.1 * count;
  const int zeros = repeated ? 8 : std::countr_zero(first.any_bits | 256U);
  if (zeros >= 4 && second.any_bits >= 16 && !first.always_neutral) {
    result.likeliest = {2, false, 16};
    result.low_zeros = zeros;
  } else if (const auto depth = low_aligned_depth(first, second)) {
    result.likeliest = {2, false, *depth};
  } else if (const auto swapped = low_aligned_depth(second, first)) {
    result.likeliest = {2, true, *swapped};
  } else if (is_fine_detail(first, second) || is_fine_detail(second, first)) {
    result.likeliest = {2, is_fine_detail(second, first), 16};
  }
  return result;
}

std::vector<std::uint8_t> high_bits(Bytes bytes, const Words& words) {
  std::vector<std::uint8_t> samples(bytes.size() / 2);
  const std::size_t high = words.big_endian ? 0 : 1;
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] = static_cast<std::uint8_t>((bytes[2 * i + high] << 8 | bytes[2 * i + 1 - high]) >> (words.top_bit - 8));
  return samples;
}

}  // namespace yuvgpu::identify
