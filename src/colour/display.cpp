#include "colour/display.hpp"

#include <algorithm>
#include <cmath>
#include <yuvgpu/names.hpp>

#include "colour/fields.hpp"
#include "colour/orientation.hpp"
#include "colour/standards.hpp"
#include "format/extent.hpp"

namespace yuvgpu {
namespace {

/// The largest size with this ratio of width to height that fits the room.
Size largest_of_shape(double ratio, Size room) {
  const auto side = [](double wanted, int most) {
    return static_cast<int>(std::lround(std::clamp(wanted, 1.0, 1.0 * most)));
  };
  return {side(room.height * ratio, room.width), side(room.width / ratio, room.height)};
}

double ratio_of(Size size) { return 1.0 * size.width / size.height; }

void fit_to(Options& options, Size frame, Size viewport, double pixel_ratio, Fit fit) {
  const Rect crop = resolve(options, frame).crop.value();
  const bool sideways = options.rotation == Rotation::cw90 || options.rotation == Rotation::cw270;
  const auto turned = [&](double ratio) { return sideways ? 1 / ratio : ratio; };
  options.scale = viewport;
  if (fit == Fit::contain)
    options.scale = largest_of_shape(turned(ratio_of({crop.width, crop.height}) * pixel_ratio), viewport);
  if (fit != Fit::cover) return;
  const Size kept = largest_of_shape(turned(ratio_of(viewport)) / pixel_ratio, {crop.width, crop.height});
  options.crop = {crop.x + (crop.width - kept.width) / 2, crop.y + (crop.height - kept.height) / 2, kept.width,
                  kept.height};
}

bool needs_colour_stage(const Options& resolved, const Display& display) {
  const bool screen_is_ordinary = display.primaries == Primaries::bt709 && is_ordinary(display.transfer);
  if (screen_is_ordinary && is_ordinary(resolved.primaries.value()) && is_ordinary(resolved.transfer)) return false;
  return resolved.primaries != display.primaries || resolved.transfer != display.transfer;
}

}  // namespace

Options draw_options(const AnyFrame& frame, Size viewport, const Display& display) {
  return detail::draw_options(frame.layout().size(), frame.description(), viewport, display);
}

Options detail::draw_options(Size frame, const Description& description, Size viewport, const Display& display) {
  check_size(viewport, "the viewport");
  std::ignore = name(display.fit);  // This throws for a value that is not in the enum.
  const Size aspect = description.pixel_aspect.value;
  if (aspect.width < 1 || aspect.height < 1) refuse("the frame's pixel aspect is {}:{}", aspect.width, aspect.height);

  Options options = description.options();
  const Orientation orientation =
      then_flipped(description.orientation.value, display.mirror ? Flip::horizontal : Flip::none);
  options.rotation = orientation.rotation;
  options.flip = orientation.flip;
  options.quality = display.quality;
  options.dither = display.dither;
  if (is_interlaced(description)) {
    options.deinterlace = display.deinterlace;
    options.second_field = display.second_field;
  }

  if (!description.unsupported_colour.empty()) {
    fail(ErrorCode::unsupported,
         "the frame has {}, which yuvgpu cannot convert; to show it all the same, clear unsupported_colour in its "
         "description",
         description.unsupported_colour);
  }
  if (display.transfer == Transfer::hlg || needs_colour_stage(resolve(options, frame), display)) {
    options.to_primaries = display.primaries;
    options.to_transfer = display.transfer;
  }

  // A single field has half the rows of its frame, so each of them stands for two.
  const double pixel_ratio = ratio_of(aspect) / (description.single_field ? 2 : 1);
  fit_to(options, frame, viewport, pixel_ratio, display.fit);
  return options;
}

}  // namespace yuvgpu
