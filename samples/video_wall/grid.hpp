#pragma once

#include <algorithm>
#include <vector>
#include <yuvgpu/display.hpp>

namespace wall {

inline constexpr yuvgpu::Size initial_size{768, 432};

/// The background is not black, so that a tile with no picture differs from a camera that sees nothing.
inline constexpr yuvgpu::Display display{.background = {0.2, 0.2, 0.2, 1}};

/// Tiles in reading order, counted from the top left corner. They cover the whole wall, so it needs no clearing.
///
///     +---+---+---+
///     | 0 | 1 | 2 |
///     +---+-+-+---+
///     |  3  |  4  |
///     +-----+-----+
inline std::vector<yuvgpu::Rect> grid(std::size_t tile_count, yuvgpu::Size wall) {
  const int count = static_cast<int>(tile_count);
  int columns = 1;
  while (columns * columns < count) ++columns;
  const int rows = (count + columns - 1) / columns;

  std::vector<yuvgpu::Rect> tiles;
  for (int row = 0; row < rows; ++row) {
    const int top = wall.height * row / rows;
    const int bottom = wall.height * (row + 1) / rows;
    const int in_row = std::min(columns, count - row * columns);
    for (int column = 0; column < in_row; ++column) {
      const int left = wall.width * column / in_row;
      const int right = wall.width * (column + 1) / in_row;
      tiles.push_back({left, top, right - left, bottom - top});
    }
  }
  return tiles;
}

}  // namespace wall
