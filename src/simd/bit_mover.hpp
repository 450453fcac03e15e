#pragma once

#include <vector>

#include "simd/kernels.hpp"

namespace yuvgpu::simd {

/// Some bits of one source byte, and their place in a row of 16-bit words.
struct BitMove {
  std::size_t from_byte;
  int from_shift;
  int bits;
  std::size_t to_word;
  int to_shift;
};

/// Turns any list of such moves into a program for Kernels::move_bits. One kernel can then unpack and pack every
/// format, however its bits are mixed.
class BitMover {
 public:
  static constexpr std::size_t group_words = 8;
  static constexpr std::size_t least_source_bytes = 16;

  /// The program will read nothing past `source_bytes`, and makes zeros where no move leads. The moves get sorted.
  void compile(std::span<BitMove> moves, std::size_t source_bytes, std::size_t words);

  /// Makes the groups that hold the words from `first` up to `end`. `source` and `words` are those of the whole row.
  void run(const Kernels& kernels, const std::uint8_t* source, std::size_t first, std::size_t end, Code* words) const;

 private:
  struct Draft {
    std::size_t offset;
    BitPattern pattern;
  };

  void add_group(std::span<const BitMove> moves, std::size_t source_bytes);

  std::vector<std::uint32_t> first_step_;
  std::vector<BitStep> steps_;
  std::vector<BitPattern> patterns_;  ///< Formats repeat themselves, so there are few.
  std::vector<Draft> drafts_;
};

}  // namespace yuvgpu::simd
