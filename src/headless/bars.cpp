#include "headless/bars.hpp"

#include <cstring>

#include "format/extent.hpp"
#include "format/rectangles.hpp"

namespace yuvgpu::detail {
namespace {

std::uint8_t* address_of(RgbImage& image, int x, int y) {
  return &image.bytes()[index_in(image.size(), x, y) * bytes_per_pixel(image.format())];
}

void fill(RgbImage& image, const Rect& area, const Rgba& colour) {
  if (is_empty(area)) return;
  for (int x = area.x; x < area.x + area.width; ++x) image.set(x, area.y, colour);
  const std::size_t row_bytes = to_size(area.width) * bytes_per_pixel(image.format());
  for (int y = area.y + 1; y < area.y + area.height; ++y)
    std::memcpy(address_of(image, area.x, y), address_of(image, area.x, area.y), row_bytes);
}

}  // namespace

RgbImage with_bars(const RgbView& picture, Size viewport, const Display& display) {
  const Rect whole{0, 0, viewport.width, viewport.height};
  const Rect clip = display.clip.value_or(whole);
  const Rect place = centred_in(whole, picture.size(), false);
  RgbImage image(picture.format(), viewport);

  Rgba background = display.background;
  background[3] *= display.opacity;
  for (const Rect& bar : strips_around(place, whole)) fill(image, intersection(bar, clip), background);

  const Rect shown = intersection(place, clip);
  if (is_empty(shown)) return image;
  const std::size_t pixel_bytes = bytes_per_pixel(picture.format());
  for (int y = shown.y; y < shown.y + shown.height; ++y) {
    const std::uint8_t* first = &picture.row(y - place.y)[to_size(shown.x - place.x) * pixel_bytes];
    std::memcpy(address_of(image, shown.x, y), first, to_size(shown.width) * pixel_bytes);
  }
  return image;
}

}  // namespace yuvgpu::detail
