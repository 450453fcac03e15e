#include "simd/bit_mover.hpp"

#include <algorithm>

#include "base/assert.hpp"
#include "base/numbers.hpp"

namespace yuvgpu::simd {
namespace {

/// A word of a pattern starts as two bytes of the source, and is rotated as a whole. So a move fits if that rotation
/// takes its bits to their place from one of the halves, and that half is free or holds the same byte.
bool try_to_add(BitPattern& pattern, std::size_t offset, const BitMove& move) {
  if (move.from_byte < offset || move.from_byte >= offset + pattern.source.size()) return false;
  const auto byte = static_cast<std::uint8_t>(move.from_byte - offset);
  const std::size_t word = move.to_word % BitMover::group_words;
  for (const int half : {0, 1}) {
    const int shift = move.from_shift + 8 * half;
    const auto rotation = static_cast<Code>(1U << ((move.to_shift - shift + 16) % 16));
    std::uint8_t& source = pattern.source[2 * word + to_size(half)];
    const bool word_is_free = pattern.mask[word] == 0;
    const bool half_is_free = (pattern.mask[word] >> (8 * half) & 0xff) == 0;
    if (!word_is_free && (pattern.rotation[word] != rotation || !(half_is_free || source == byte))) continue;
    source = byte;
    pattern.rotation[word] = rotation;
    pattern.mask[word] |= static_cast<Code>(((1U << move.bits) - 1) << shift);
    return true;
  }
  return false;
}

std::size_t group_of(const BitMove& move) { return move.to_word / BitMover::group_words; }

}  // namespace

void BitMover::compile(std::span<BitMove> moves, std::size_t source_bytes, std::size_t words) {
  YUVGPU_ASSERT(source_bytes >= least_source_bytes);
  first_step_.assign(1, 0);
  steps_.clear();
  patterns_.clear();
  std::ranges::sort(moves, {}, [](const BitMove& move) { return std::pair(group_of(move), move.from_byte); });
  auto begin = moves.begin();
  for (std::size_t group = 0; group < divide_up(words, group_words); ++group) {
    const auto end = std::find_if(begin, moves.end(), [&](const BitMove& move) { return group_of(move) != group; });
    add_group({begin, end}, source_bytes);
    begin = end;
  }
}

void BitMover::add_group(std::span<const BitMove> moves, std::size_t source_bytes) {
  drafts_.clear();
  for (const BitMove& move : moves) {
    const auto takes_move = [&](Draft& draft) { return try_to_add(draft.pattern, draft.offset, move); };
    if (std::ranges::any_of(drafts_, takes_move)) continue;
    drafts_.push_back({std::min(move.from_byte, source_bytes - least_source_bytes), {}});
    [[maybe_unused]] const bool fits = takes_move(drafts_.back());
    YUVGPU_ASSERT(fits);
  }
  for (const Draft& draft : drafts_) {
    const std::size_t index = to_size(std::ranges::find(patterns_, draft.pattern) - patterns_.begin());
    if (index == patterns_.size()) patterns_.push_back(draft.pattern);
    steps_.push_back({static_cast<std::uint32_t>(draft.offset), static_cast<std::uint32_t>(index)});
  }
  first_step_.push_back(static_cast<std::uint32_t>(steps_.size()));
}

void BitMover::run(const Kernels& kernels, const std::uint8_t* source, std::size_t first, std::size_t end,
                   Code* words) const {
  const std::size_t first_group = first / group_words;
  kernels.move_bits({&first_step_[first_group], steps_.data(), patterns_.data()}, source,
                    divide_up(end, group_words) - first_group, words + first_group * group_words);
}

}  // namespace yuvgpu::simd
