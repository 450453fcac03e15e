#include "colour/display.hpp"

#include <algorithm>
#include <cmath>
#include <yuvgpu/names.hpp>

#include "colour/fields.hpp"
#include "colour/limits.hpp"
#include "colour/orientation.hpp"
#include "colour/scaling.hpp"
#include "colour/standards.hpp"
#include "format/extent.hpp"

namespace yuvgpu {
namespace {

/// The largest size with this ratio of width to height that fits the room.
Size largest_of_shape(double ratio, Size room) {
  // A half must always round up. During a zoom, noise in the last bits of the ratio would make the size flicker.
  constexpr double margin = 1e-6;
  const auto side = [](double wanted, int most) {
    return static_cast<int>(std::lround(std::clamp(wanted + margin, 1.0, 1.0 * most)));
  };
  return {side(room.height * ratio, room.width), side(room.width / ratio, room.height)};
}

double ratio_of(Size size) { return 1.0 * size.width / size.height; }

/// The largest crop of whole pixels in the middle of the picture that has this ratio of width to height once it is
/// upright.
Rect central_crop(const Options& options, Size frame, double upright_ratio) {
  const Rect crop = resolve(options, frame).crop.value();
  const double ratio = is_sideways(options.rotation) ? 1 / upright_ratio : upright_ratio;
  const Size kept = largest_of_shape(doubles_rows(options) ? 2 * ratio : ratio, {crop.width, crop.height});
  return {crop.x + (crop.width - kept.width) / 2, crop.y + (crop.height - kept.height) / 2, kept.width, kept.height};
}

/// Where the display's region lies once the picture has been mirrored and rotated, and then has this size.
Region region_on_screen(const Display& display, Size turned) {
  Size picture = is_sideways(display.rotation) ? Size{turned.height, turned.width} : turned;
  Region region = display.region.value_or(whole_region(picture));
  if (display.mirror) region.x = picture.width - region.x - region.width;
  for (int quarter = 0; quarter < static_cast<int>(display.rotation); ++quarter) {
    region = {picture.height - region.y - region.height, region.x, region.height, region.width};
    std::swap(picture.width, picture.height);
  }
  return region;
}

void fit_to(Options& options, Size frame, Size viewport, double pixel_ratio, const Display& display) {
  Region shown = region_on_screen(display, output_size(options, frame));
  if (display.fit == Fit::cover) {
    const double ratio = ratio_of(viewport) / pixel_ratio;
    shown = central_region(shown, ratio);
    // Either way there is a crop, so that a draw needs the same shader with a region and without.
    options.crop = display.region ? resolve(options, frame).crop.value() : central_crop(options, frame, ratio);
  }
  if (display.region) options.region = shown;
  options.scale = viewport;
  if (display.fit == Fit::contain) options.scale = largest_of_shape(shown.width / shown.height * pixel_ratio, viewport);
}

bool needs_colour_stage(const Options& options, const Display& display) {
  const Primaries primaries = options.primaries.value_or(usual_primaries(options.matrix, options.transfer));
  const bool screen_is_ordinary = display.primaries == Primaries::bt709 && is_ordinary(display.transfer);
  if (screen_is_ordinary && is_ordinary(primaries) && is_ordinary(options.transfer)) return false;
  return primaries != display.primaries || options.transfer != display.transfer;
}

}  // namespace

Options draw_options(const AnyFrame& frame, Size viewport, const Display& display) {
  return detail::draw_options(frame.layout().size(), frame.description(), viewport, display);
}

void detail::check_display(const Display& display) {
  // Naming a value that is outside its enum throws.
  std::ignore = std::tuple(name(display.fit), name(display.scaler), name(display.blend), name(display.rotation));
  check_adjustments(display);
  if (display.region) check_region(*display.region);
  if (display.clip && (display.clip->width < 0 || display.clip->height < 0))
    refuse("the clip is {}x{}, and its sides cannot be negative", display.clip->width, display.clip->height);
  for (const double value : display.background) {
    if (!std::isfinite(value)) refuse("the background has the value {}, which is not a finite number", value);
  }
}

Options detail::shown_options(const Description& description, const Display& display) {
  check_display(display);
  Options options = description.options();
  const Orientation mirrored =
      then_flipped(description.orientation.value, display.mirror ? Flip::horizontal : Flip::none);
  const Orientation orientation = then_rotated(mirrored, display.rotation);
  options.rotation = orientation.rotation;
  options.flip = orientation.flip;
  options.quality = display.quality;
  options.dither = display.dither;
  options.scaler = display.scaler;
  options.weighs_by_alpha = display.blend == Blend::over;
  options.brightness = display.brightness;
  options.contrast = display.contrast;
  options.saturation = display.saturation;
  options.opacity = display.opacity;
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
  if (is_for_sources_only(display.transfer) || needs_colour_stage(options, display)) {
    options.to_primaries = display.primaries;
    options.to_transfer = display.transfer;
  }
  return options;
}

double detail::pixel_ratio_of(const Description& description, const Options& options) {
  const Size aspect = description.pixel_aspect.value;
  if (aspect.width < 1 || aspect.height < 1) refuse("the frame's pixel aspect is {}:{}", aspect.width, aspect.height);
  // A single field has half the rows of its frame, so each of them stands for two until it is deinterlaced.
  const bool rows_are_missing = description.single_field && !doubles_rows(options);
  const double stored = ratio_of(aspect) / (rows_are_missing ? 2 : 1);
  return is_sideways(options.rotation) ? 1 / stored : stored;
}

Size detail::natural_size(Size frame, const Description& description, const Display& display) {
  const Options options = shown_options(description, display);
  if (!display.region) return output_size(options, frame);
  const auto pixels = [](double length) { return std::max(static_cast<int>(std::lround(length)), 1); };
  const Region shown = region_on_screen(display, output_size(options, frame));
  const Size size{pixels(shown.width), pixels(shown.height)};
  check_size(size, "the region");
  return size;
}

Options detail::draw_options(Size frame, const Description& description, Size viewport, const Display& display) {
  check_size(viewport, "the viewport");
  Options options = shown_options(description, display);
  fit_to(options, frame, viewport, pixel_ratio_of(description, options), display);
  return options;
}

}  // namespace yuvgpu
