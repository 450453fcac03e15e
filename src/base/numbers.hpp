#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>

#include "base/fail.hpp"

namespace yuvgpu {

template <class T>
constexpr T divide_up(T value, T divisor) {
  return (value + divisor - 1) / divisor;
}

template <class T>
constexpr T round_up(T value, T multiple) {
  return divide_up(value, multiple) * multiple;
}

/// A size that is at least `needed`. If it has to grow, it grows by half at least, but for that never beyond `limit`.
template <class T>
constexpr T grown_to(T had, T needed, T limit) {
  if (needed <= had) return had;
  return std::max(needed, std::min(had + had / 2, limit));
}

/// For counts, indices and enumerators that are known not to be negative.
template <class T>
constexpr std::size_t to_size(T value) {
  return static_cast<std::size_t>(value);
}

/// Of a power of two.
constexpr std::size_t log2_of(int value) { return to_size(std::countr_zero(to_size(value))); }

}  // namespace yuvgpu
