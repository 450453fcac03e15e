#pragma once

#include <optional>

#include "identify/reading.hpp"
#include "identify/words.hpp"

// The readings that producers could have meant, each with a first cost for how unusual it is.
namespace yuvgpu::identify {

struct Family {
  Format format;
  double rarity = 0;
};

/// The formats worth trying for such words. Of two that differ only in the order of U and V, it has the commoner.
std::vector<Family> families_for(const WordStatistics& words);

class Candidates {
 public:
  /// `length` is empty for a pipe that has not ended.
  Candidates(Bytes head, std::optional<std::size_t> length);

  /// Pictures of this size, padded as producers do, or to one of these strides and stored heights.
  void add_with_size(const Family& family, Size size, std::vector<std::size_t> strides, std::vector<int> heights);

  /// Pictures that fill this stride, and are as high as the length allows or as one of `heights`.
  void add_with_stride(const Family& family, std::size_t stride, const std::vector<int>& heights);

  std::vector<Reading> readings;

 private:
  enum class Tail { none, any };
  void add(const FrameLayout& layout, double rarity, Tail tail);
  [[nodiscard]] bool is_blank(std::size_t start, std::size_t end) const;

  Bytes head_;
  std::optional<std::size_t> length_;
  std::vector<std::size_t> divisors_;  ///< Of the length.
};

}  // namespace yuvgpu::identify
