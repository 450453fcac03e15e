#include "plan/drawing.hpp"

#include <cmath>

namespace yuvgpu::plan {
namespace {

/// A spare pixel goes to the right of the picture or below it, whichever way the rows run.
Rect centred_in(const Viewport& viewport, Size picture) {
  const Rect& area = viewport.area;
  const int spare_columns = area.width - picture.width;
  const int spare_rows = area.height - picture.height;
  const int rows_before = viewport.attachment.bottom_up ? divide_up(spare_rows, 2) : spare_rows / 2;
  return {area.x + spare_columns / 2, area.y + rows_before, picture.width, picture.height};
}

/// What the picture leaves of the viewport. Some or all of the four are empty.
std::array<Rect, 4> bars_around(const Rect& picture, const Rect& viewport) {
  const Point end{picture.x + picture.width, picture.y + picture.height};
  return {Rect{viewport.x, viewport.y, viewport.width, picture.y - viewport.y},
          Rect{viewport.x, end.y, viewport.width, viewport.y + viewport.height - end.y},
          Rect{viewport.x, picture.y, picture.x - viewport.x, picture.height},
          Rect{end.x, picture.y, viewport.x + viewport.width - end.x, picture.height}};
}

double light_of_srgb(double signal) {
  if (signal <= 0.04045) return signal / 12.92;
  return std::pow((signal + 0.055) / 1.055, 2.4);
}

/// An attachment that encodes sRGB by itself has to be given light.
Pass background_pass(const Viewport& viewport, const Rect& area) {
  constexpr std::size_t alpha = 3;
  Pass pass{.program = {Kernel::clear}, .area = area};
  for (std::size_t channel = 0; channel < pass.colour.size(); ++channel) {
    double value = viewport.background[channel];
    if (viewport.attachment.encodes_srgb && channel != alpha) value = light_of_srgb(value);
    pass.colour[channel] = static_cast<float>(value);
  }
  return pass;
}

}  // namespace

Drawing plan_drawing(const Source& source, const Viewport& viewport, const Options& options, const Device& device,
                     int earlier_frames) {
  const Rect picture = centred_in(viewport, options.scale.value());
  Destination destination = viewport.attachment;
  destination.size = {picture.width, picture.height};
  destination.corner = {picture.x, picture.y};
  Drawing drawing{make_plan(source, destination, {}, options, device, earlier_frames), picture};
  for (const Rect& bar : bars_around(picture, viewport.area)) {
    if (!is_empty(bar)) drawing.plan.passes.push_back(background_pass(viewport, bar));
  }
  return drawing;
}

}  // namespace yuvgpu::plan
