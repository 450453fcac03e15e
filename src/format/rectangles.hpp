#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu {

constexpr bool is_empty(const Rect& area) { return area.width < 1 || area.height < 1; }

/// What lies in both. It may be empty.
constexpr Rect intersection(const Rect& a, const Rect& b) {
  const auto shared_length = [](std::int64_t a_start, int a_length, std::int64_t b_start, int b_length) {
    const std::int64_t end = std::min(a_start + a_length, b_start + b_length);
    return static_cast<int>(std::max<std::int64_t>(end - std::max(a_start, b_start), 0));
  };
  return {std::max(a.x, b.x), std::max(a.y, b.y), shared_length(a.x, a.width, b.x, b.width),
          shared_length(a.y, a.height, b.y, b.height)};
}

/// What an inner rectangle leaves of one that holds it. Some or all of the four are empty.
constexpr std::array<Rect, 4> strips_around(const Rect& inner, const Rect& outer) {
  if (is_empty(inner)) return {outer};
  const Point end{inner.x + inner.width, inner.y + inner.height};
  return {Rect{outer.x, outer.y, outer.width, inner.y - outer.y},
          Rect{outer.x, end.y, outer.width, outer.y + outer.height - end.y},
          Rect{outer.x, inner.y, inner.x - outer.x, inner.height},
          Rect{end.x, inner.y, outer.x + outer.width - end.x, inner.height}};
}

/// A spare pixel goes to the right of the picture or below it, whichever way the rows run.
constexpr Rect centred_in(const Rect& area, Size picture, bool bottom_up) {
  const int spare_columns = area.width - picture.width;
  const int spare_rows = area.height - picture.height;
  const int rows_before = (spare_rows + (bottom_up ? 1 : 0)) / 2;
  return {area.x + spare_columns / 2, area.y + rows_before, picture.width, picture.height};
}

}  // namespace yuvgpu
