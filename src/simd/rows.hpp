#pragma once

#include <utility>
#include <vector>

#include "base/numbers.hpp"
#include "simd/kernels.hpp"

namespace yuvgpu::simd {

/// The columns or rows from `begin` up to, and not including, `end`.
struct Interval {
  int begin = 0;
  int end = 0;

  [[nodiscard]] std::size_t size() const { return to_size(end - begin); }
  [[nodiscard]] bool empty() const { return end <= begin; }
};

/// Working memory for the kernels: aligned rows, each with room for a few vectors more. It never shrinks, so it stops
/// allocating once it has seen the largest job.
template <class Item>
class Rows {
 public:
  /// In items. It is an odd number of cache lines, so that one column of many rows does not crowd one set of the cache.
  static constexpr std::size_t stride_for(std::size_t length) {
    constexpr std::size_t spare_items = 32;
    return (divide_up(length + spare_items, items_in_line) | 1U) * items_in_line;
  }

  /// What the rows held before is then in no known place.
  void reshape(std::size_t rows, std::size_t length) {
    stride_ = stride_for(length);
    lines_.resize(std::max(lines_.size(), rows * stride_ / items_in_line));
  }

  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] Item* operator[](std::size_t row) { return reinterpret_cast<Item*>(lines_.data()) + row * stride_; }
  [[nodiscard]] const Item* operator[](std::size_t row) const {
    return reinterpret_cast<const Item*>(lines_.data()) + row * stride_;
  }

 private:
  static constexpr std::size_t line_bytes = 64;
  static constexpr std::size_t items_in_line = line_bytes / sizeof(Item);
  struct alignas(line_bytes) Line {
    std::array<Item, items_in_line> items;
  };

  std::vector<Line> lines_;
  std::size_t stride_ = 0;
};

/// Three or four rows, from row number `first`.
template <class Sample>
PlanesOf<Sample> planes_in(Rows<Sample>& rows, std::size_t first, bool has_alpha) {
  return {rows[first], rows[first + 1], rows[first + 2], has_alpha ? rows[first + 3] : nullptr};
}

inline Words words_of(const Code* codes) { return {reinterpret_cast<const std::uint8_t*>(codes)}; }

/// Remembers which row of a picture each of a few slots holds. Rows that are close together get different slots.
class RecentRows {
 public:
  static constexpr std::size_t most_slots = 32;

  void reset(std::size_t slots) {
    slots_ = static_cast<unsigned>(slots);
    held_.fill(-1);
  }

  /// The row's slot. If that holds another row, fill(slot) is called first.
  template <class Fill>
  std::size_t slot_of(int row, const Fill& fill) {
    const std::size_t slot = static_cast<unsigned>(row) % slots_;
    if (std::exchange(held_[slot], row) != row) fill(slot);
    return slot;
  }

 private:
  unsigned slots_ = 1;
  std::array<int, most_slots> held_{};
};

}  // namespace yuvgpu::simd
