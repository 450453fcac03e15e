#pragma once

#include <array>
#include <cmath>
#include <yuvgpu/display.hpp>

// Where a drawn picture and its bars lie in a viewport.
namespace yuvgpu::plan {

inline bool is_empty(const Rect& area) { return area.width < 1 || area.height < 1; }

/// A spare pixel goes to the right of the picture or below it, whichever way the rows run.
inline Rect centred_in(const Rect& viewport, Size picture, bool bottom_up) {
  const int spare_rows = viewport.height - picture.height;
  return {viewport.x + (viewport.width - picture.width) / 2, viewport.y + (spare_rows + (bottom_up ? 1 : 0)) / 2,
          picture.width, picture.height};
}

/// What the picture leaves of the viewport. Some or all of the four are empty.
inline std::array<Rect, 4> bars_around(const Rect& picture, const Rect& viewport) {
  const Point end{picture.x + picture.width, picture.y + picture.height};
  return {Rect{viewport.x, viewport.y, viewport.width, picture.y - viewport.y},
          Rect{viewport.x, end.y, viewport.width, viewport.y + viewport.height - end.y},
          Rect{viewport.x, picture.y, picture.x - viewport.x, picture.height},
          Rect{end.x, picture.y, viewport.x + viewport.width - end.x, picture.height}};
}

/// What to clear the bars with. A destination that encodes sRGB by itself has to be given light.
inline std::array<float, 4> clear_colour(const Rgba& background, bool encodes_srgb) {
  std::array<float, 4> colour{};
  for (std::size_t c = 0; c < colour.size(); ++c) {
    const double signal = background[c];
    const double light = signal <= 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4);
    colour[c] = static_cast<float>(encodes_srgb && c < 3 ? light : signal);
  }
  return colour;
}

}  // namespace yuvgpu::plan
