#pragma once

#include <yuvgpu/geometry.hpp>

#include "base/numbers.hpp"

// Counting and checking the pixels of a picture.
namespace yuvgpu {

constexpr std::size_t area(Size size) { return to_size(size.width) * to_size(size.height); }

/// The index of a pixel in tight rows.
constexpr std::size_t index_in(Size size, int x, int y) { return to_size(y) * to_size(size.width) + to_size(x); }

inline void check_size(Size size, const char* what) {
  if (size.width < 1 || size.height < 1 || size.width > max_side || size.height > max_side) {
    refuse("{} is {}x{}; sides must be from 1 to {}", what, size.width, size.height, max_side);
  }
}

inline void check_inside(Size size, int x, int y) {
  if (x < 0 || y < 0 || x >= size.width || y >= size.height) {
    refuse("pixel {},{} is outside the {}x{} picture", x, y, size.width, size.height);
  }
}

inline void check_index(int index, int count, const char* what) {
  if (index < 0 || index >= count) refuse("there is no {} {}: the frame has {}", what, index, count);
}

}  // namespace yuvgpu
