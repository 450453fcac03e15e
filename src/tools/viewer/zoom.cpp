#include "tools/viewer/zoom.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

namespace yuvgpu::view {
namespace {

constexpr int largest_factor = 256;
/// Keeps a place that should be whole from being rounded to the next pixel.
constexpr double slack = 1e-6;

int nearest(double value) { return static_cast<int>(std::lround(value)); }
int down(double value) { return static_cast<int>(std::floor(value + slack)); }
int up(double value) { return static_cast<int>(std::ceil(value - slack)); }
Place extent_of(Size size) { return {size.width, size.height}; }

/// A patch along one axis.
struct Run {
  int from;
  int from_end;
  int to;
  int to_end;
};

/// The pixel that `start` cuts, the whole ones, and the pixel that `end` cuts.
std::vector<Run> runs_between(int start, int end, double corner, double scale, int pixels) {
  const double first = std::max((start - corner) / scale, 0.0);
  const double last = std::min((end - corner) / scale, 1.0 * pixels);
  std::vector<Run> runs;
  const auto add = [&](int from, int from_end) {
    const auto in_window = [&](int pixel) { return std::clamp(nearest(corner + scale * pixel), start, end); };
    if (from < from_end && in_window(from) < in_window(from_end))
      runs.push_back({from, from_end, in_window(from), in_window(from_end)});
  };
  if (first >= last) return runs;
  add(down(first), up(first));
  add(up(first), down(last));
  add(std::max(down(last), up(first)), up(last));
  return runs;
}

/// Window rows for each of the picture's, when all of it just fits.
double fitting_factor(Size picture, double aspect, Rect room) {
  return std::min(room.width / (aspect * picture.width), 1.0 * room.height / picture.height);
}

}  // namespace

Size Framing::shown() const { return {nearest(scale.x * picture.width), nearest(scale.y * picture.height)}; }

Rect Framing::area() const { return {nearest(corner.x), nearest(corner.y), shown().width, shown().height}; }

std::optional<Point> Framing::pixel_at(Place in_window) const {
  const Place place = glm::floor(to_picture(glm::floor(in_window) + 0.5));
  if (place.x < 0 || place.y < 0 || place.x >= picture.width || place.y >= picture.height) return std::nullopt;
  return Point{static_cast<int>(place.x), static_cast<int>(place.y)};
}

Rect Framing::visible() const {
  const Place first = glm::clamp(to_picture({room.x, room.y}), Place(0), extent_of(picture));
  const Place last = glm::clamp(to_picture({room.x + room.width, room.y + room.height}), Place(0), extent_of(picture));
  return {down(first.x), down(first.y), up(last.x) - down(first.x), up(last.y) - down(first.y)};
}

std::vector<Patch> Framing::patches(Rect clip) const {
  std::vector<Patch> all;
  for (const Run& y : runs_between(clip.y, clip.y + clip.height, corner.y, scale.y, picture.height)) {
    for (const Run& x : runs_between(clip.x, clip.x + clip.width, corner.x, scale.x, picture.width)) {
      all.push_back(
          {{x.from, y.from, x.from_end - x.from, y.from_end - y.from}, {x.to, y.to, x.to_end - x.to, y.to_end - y.to}});
    }
  }
  return all;
}

Framing Framing::resized(Size size) const { return {size, room, corner, scale * extent_of(picture) / extent_of(size)}; }

Framing Zoom::framing(Size picture, Size pixel_aspect, Rect room) const {
  const double aspect = 1.0 * pixel_aspect.width / pixel_aspect.height;
  const double factor = factor_ > 0 ? factor_ : fitting_factor(picture, aspect, room);
  const Place shown = glm::max(glm::round(Place(factor * aspect, factor) * extent_of(picture)), Place(1));
  const Place spare = Place(room.width, room.height) - shown;
  // A picture that is smaller than the room stays within it, and a larger one covers it.
  const Place offset = factor_ > 0
                           ? glm::clamp(glm::round(corner_), glm::min(spare, Place(0)), glm::max(spare, Place(0)))
                           : glm::floor(spare / 2.0);
  return {picture, room, Place(room.x, room.y) + offset, shown / extent_of(picture)};
}

void Zoom::set_factor(int factor, const Framing& now, Place anchor) {
  // The corner that is shown was rounded. Were that enlarged at each step, the picture would drift from the anchor.
  const Place origin(now.room.x, now.room.y);
  const bool only_rounded = factor_ > 0 && glm::round(corner_) + origin == now.corner;
  const Place corner = only_rounded ? corner_ + origin : now.corner;
  factor_ = factor;
  corner_ = anchor + (corner - anchor) * (factor / now.scale.y) - origin;
}

void Zoom::in(const Framing& now, Place anchor) {
  int factor = 1;
  while (factor <= now.scale.y && factor < largest_factor) factor *= 2;
  set_factor(factor, now, anchor);
}

void Zoom::out(const Framing& now, Place anchor) {
  int factor = largest_factor;
  while (factor >= now.scale.y) factor /= 2;
  // A picture that is enlarged to fit can still be had at its own size, and one that is reduced ends up fitted.
  if (factor == 0 && now.scale.y > fitting_factor(now.picture, now.scale.x / now.scale.y, now.room)) return fit();
  if (factor > 0) set_factor(factor, now, anchor);
}

void Zoom::drag(const Framing& now, Place distance) { corner_ = now.corner + distance - Place(now.room.x, now.room.y); }

}  // namespace yuvgpu::view
