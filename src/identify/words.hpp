#pragma once

#include <optional>
#include <vector>
#include <yuvgpu/frame.hpp>

// How samples sit in bytes, before any question of rows and planes.
namespace yuvgpu::identify {

struct Words {
  int bytes = 1;
  bool big_endian = false;
  int top_bit = 8;  ///< One past a sample's highest bit: 10 for yuv420p10, and 16 for P010.
  auto operator<=>(const Words&) const = default;
};

/// Empty for a format whose samples are not whole bytes or words in untiled rows.
std::optional<Words> words_of(Format format);

struct WordStatistics {
  Words likeliest;
  int low_zeros = 0;     ///< Low bits that hold nothing: they are zero in every word, or repeat the high byte.
  unsigned largest = 0;  ///< As a little-endian word.
};

WordStatistics measure_words(Bytes bytes);

/// The top 8 bits of each word.
std::vector<std::uint8_t> high_bits(Bytes bytes, const Words& words);

}  // namespace yuvgpu::identify
