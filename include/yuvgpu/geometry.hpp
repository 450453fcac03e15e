#pragma once

namespace yuvgpu {

/// The longest side of a frame or of a scaled result, in pixels.
inline constexpr int max_side = 16384;

struct Size {
  int width = 0;
  int height = 0;
  bool operator==(const Size&) const = default;
};

/// A pixel. Row 0 is the first in memory, which is the top of the picture.
struct Point {
  int x = 0;
  int y = 0;
  bool operator==(const Point&) const = default;
};

struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
  bool operator==(const Rect&) const = default;
};

/// A part of a picture, in pixels and their fractions. Pixel 0 reaches from 0 to 1. It may reach outside the picture.
struct Region {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;
  bool operator==(const Region&) const = default;
};

}  // namespace yuvgpu
