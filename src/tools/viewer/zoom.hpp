#pragma once

#include <glm/vec2.hpp>
#include <optional>
#include <vector>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu::view {

/// A place in a picture or a window, from its top left corner. The centre of the first pixel is (0.5, 0.5).
using Place = glm::dvec2;

/// Whole pixels of a picture, and the window's pixels that show them.
struct Patch {
  Rect from;
  Rect to;
};

/// Where a picture lies in the window.
struct Framing {
  Size picture;
  Rect room;     ///< The part of the window that it may use.
  Place corner;  ///< Its top left corner, which may be outside the room.
  Place scale;   ///< Window pixels for each of its own.

  [[nodiscard]] Place to_window(Place in_picture) const { return corner + scale * in_picture; }
  [[nodiscard]] Place to_picture(Place in_window) const { return (in_window - corner) / scale; }
  /// The picture's pixel that this pixel of the window shows, if any.
  [[nodiscard]] std::optional<Point> pixel_at(Place in_window) const;
  /// Its size in the window, whether or not all of that is visible.
  [[nodiscard]] Size shown() const;
  /// The same with its place.
  [[nodiscard]] Rect area() const;
  /// The pixels of which any part is in the room.
  [[nodiscard]] Rect visible() const;
  /// What lies within `clip`. A copy cannot take part of a pixel, so those that are cut get patches of their own.
  [[nodiscard]] std::vector<Patch> patches(Rect clip) const;
  /// The same place in the window, for a copy of the picture at another size.
  [[nodiscard]] Framing resized(Size size) const;
};

/// Either the whole picture, fitted to the window, or a power of two of window rows for each of its rows.
class Zoom {
 public:
  [[nodiscard]] int factor() const { return factor_; }  ///< 0 when fitted.
  [[nodiscard]] Framing framing(Size picture, Size pixel_aspect, Rect room) const;

  void fit() { *this = {}; }
  /// What is at the `anchor` in the window stays there.
  void in(const Framing& now, Place anchor);
  void out(const Framing& now, Place anchor);
  /// Moves the picture by window pixels.
  void drag(const Framing& now, Place distance);

 private:
  void set_factor(int factor, const Framing& now, Place anchor);

  int factor_ = 0;
  Place corner_{0, 0};
};

}  // namespace yuvgpu::view
