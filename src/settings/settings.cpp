#include "settings/settings.hpp"

#include <yuvgpu/names.hpp>

#include "base/fail.hpp"
#include "colour/display.hpp"
#include "colour/fields.hpp"
#include "colour/standards.hpp"
#include "settings/device.hpp"

namespace yuvgpu::settings {
namespace {

Options asked_options(const options::Given& given) {
  return {.filter = given.value(option::filter),
          .crop = given.get(option::crop),
          .scale = given.get(option::scale),
          .quality = given.get(option::quality).value_or(Quality::exact),
          .to_primaries = given.get(option::to_primaries),
          .to_transfer = given.get(option::to_transfer),
          .tone_map = given.value(option::tone_map),
          .dither = given.value(option::dither),
          .scaler = given.value(option::scaler),
          .antialias = given.value(option::antialias),
          .region = given.get(option::region),
          .weighs_by_alpha = given.value(option::weigh_by_alpha),
          .brightness = given.value(option::brightness),
          .contrast = given.value(option::contrast),
          .saturation = given.value(option::saturation),
          .opacity = given.value(option::opacity)};
}

std::string describe_adjustments(const Options& used) {
  std::string text;
  if (used.brightness != 0) text += fmt::format(", brightness {}", used.brightness);
  if (used.contrast != 1) text += fmt::format(", contrast {}", used.contrast);
  if (used.saturation != 1) text += fmt::format(", saturation {}", used.saturation);
  if (used.opacity != 1) text += fmt::format(", opacity {}", used.opacity);
  return text;
}

std::string describe_scaling(const Options& used) {
  if (!used.scale) return "";
  std::string text;
  if (const auto& region = used.region)
    text += fmt::format(", the region of {}x{} at {},{}", region->width, region->height, region->x, region->y);
  text += fmt::format(", scaled by {}", name(used.scaler));
  if (!used.antialias) text += " without antialiasing";
  if (used.weighs_by_alpha) text += ", weighted by alpha";
  return text;
}

std::string describe_stages(const Options& used, const Description& given) {
  const auto mark = [](const auto& property) { return property.stated ? "" : " (assumed)"; };
  std::string text;
  if (used.deinterlace != Deinterlace::off) text += fmt::format(", deinterlaced by {}", name(used.deinterlace));
  if (used.deinterlace != Deinterlace::off && !used.single_field)
    text += fmt::format(", {} field first{}", name(used.field_order), mark(given.field_order));
  if (used.rotation != Rotation::none) text += fmt::format(", turned by {}", name(used.rotation));
  if (used.flip != Flip::none)
    text += fmt::format(", flipped {}", used.flip == Flip::horizontal ? "horizontally" : "vertically");
  text += describe_scaling(used);
  if (!used.converts_colour()) return text;
  const bool is_mapped =
      is_hdr(used.transfer) && used.to_transfer != Transfer::pq && used.to_transfer != Transfer::linear;
  const std::string action = !is_mapped ? "converted"
                             : used.tone_map == ToneMap::clip
                                 ? "clipped"
                                 : fmt::format("tone-mapped from {:g} nits{}", used.peak, mark(given.peak));
  return text + fmt::format(", {}{} in {}{} {} to {} in {}", name(used.transfer), mark(given.transfer),
                            name(used.primaries.value()), mark(given.primaries), action, name(used.to_transfer.value()),
                            name(used.to_primaries.value()));
}

}  // namespace

Settings::Settings(const options::Given& given, Purpose purpose)
    : purpose_(given.value(option::as_coded) ? Purpose::samples : purpose),
      spelling_(given.spelling()),
      overrides_(given),
      asked_(asked_options(given)),
      deinterlace_(given.get(option::deinterlace)),
      // The adaptive deinterlacer copies each frame. Whoever forbids that still gets a photo without combs.
      photo_deinterlacer_(import_options(given).allow_copy ? Deinterlace::adaptive : Deinterlace::bob),
      field_rate_(given.value(option::field_rate)),
      maps_on_request_(given.has(option::tone_map)) {
  if (asked_.region && !asked_.scale)
    refuse("{} needs {}, which gives the size of the result", spelling_(option::region), spelling_(option::scale));
  Options checked = asked_;
  checked.peak = given.get(option::peak).value_or(checked.peak);
  checked.crop.reset();  // It can be checked only against a real frame.
  resolve(checked, {1, 1});
  const Deinterlace usual = purpose_ == Purpose::photo ? Deinterlace::adaptive : Deinterlace::off;
  if (field_rate_ && deinterlace_.value_or(usual) == Deinterlace::off) {
    refuse("{} needs {} or {}", spelling_(option::field_rate), spelling_(option::deinterlace, "bob"),
           spelling_(option::deinterlace, "adaptive"));
  }
}

Description Settings::overridden(const Description& source) const {
  Description stated = source;
  if (purpose_ == Purpose::samples) stated.orientation = {};
  return overrides_.applied_to(stated);
}

Options Settings::shown(Description description) const {
  // The tools leave such colours as they are coded, with a warning, where a stream would refuse to draw them.
  description.unsupported_colour = {};
  const Display display{.quality = asked_.quality,
                        .deinterlace = purpose_ == Purpose::photo ? photo_deinterlacer_ : Deinterlace::off,
                        .dither = asked_.dither,
                        .scaler = asked_.scaler,
                        .opacity = asked_.opacity,
                        .brightness = asked_.brightness,
                        .contrast = asked_.contrast,
                        .saturation = asked_.saturation};
  return detail::shown_options(description, display);
}

void Settings::override_colours(Options& options, const Description& description) const {
  const bool is_supported = description.unsupported_colour.empty();
  if (asked_.converts_colour()) overrides_.require_known_colours(description);
  options.tone_map = asked_.tone_map;
  const bool is_for_a_screen = purpose_ != Purpose::samples || maps_on_request_;
  if (is_for_a_screen && is_supported && !asked_.converts_colour()) return;
  options.to_primaries = asked_.to_primaries;
  options.to_transfer = asked_.to_transfer;
}

Options Settings::options(const Description& source) const {
  const Description description = overridden(source);
  overrides_.require_known_matrix(description);
  Options options = shown(description);
  // A user's crop only picks pixels. What is padding, and so `visible`, is for the source alone to say.
  if (asked_.crop) options.crop = asked_.crop;
  options.filter = asked_.filter;
  options.region = asked_.region;
  options.scale = asked_.scale;
  options.antialias = asked_.antialias;
  options.weighs_by_alpha = asked_.weighs_by_alpha;
  if (deinterlace_) options.deinterlace = *deinterlace_;
  override_colours(options, description);
  return options;
}

int Settings::pictures_in_frame(const Options& options) const {
  return field_rate_ && options.deinterlace != Deinterlace::off && !options.single_field ? 2 : 1;
}

std::vector<std::string> Settings::notes_on(const Description& source) const {
  const Options used = options(source);
  std::vector<std::string> notes;
  if (is_interlaced(overridden(source)) && !deinterlace_ && used.deinterlace == Deinterlace::off) {
    notes.push_back(fmt::format("the source is interlaced, so what moves will have combs; {} removes them",
                                spelling_(option::deinterlace, "adaptive")));
  }
  if (is_hdr(used.transfer) && !used.converts_colour()) {
    notes.push_back(fmt::format("the source is HDR ({}), and is left as it is coded; {} tone-maps it",
                                name(used.transfer), spelling_(option::to_transfer, "srgb")));
  }
  return notes;
}

std::string Settings::describe(const FrameLayout& layout, const io::SourceInfo& source) const {
  const Description given = overridden(source);
  const Options used = resolve(options(source), layout.size());
  const auto mark = [](const auto& property) { return property.stated ? "" : " (assumed)"; };
  std::string text =
      fmt::format("{}x{} {}{}, {}{}, {} range{}, {} siting{}, {} chroma", layout.size().width, layout.size().height,
                  info(layout.format()).name, source.layout_is_from_name ? " (assumed from the name)" : "",
                  name(used.matrix), mark(given.matrix), name(used.range), mark(given.range), name(used.siting),
                  mark(given.siting), name(used.filter));
  if (used.field != Field::none) text += fmt::format(", {} fields", name(used.field));
  return text + describe_adjustments(used) + describe_stages(used, given);
}

Size Settings::pixel_aspect(Size frame, const Description& source) const {
  const Options used = resolve(options(source), frame);
  if (used.scale) return {1, 1};  // Whoever scales has chosen the shape.
  Size aspect = source.pixel_aspect.value;
  if (source.single_field && used.deinterlace == Deinterlace::off) aspect.height *= 2;
  const bool turned = used.rotation == Rotation::cw90 || used.rotation == Rotation::cw270;
  return turned ? Size{aspect.height, aspect.width} : aspect;
}

}  // namespace yuvgpu::settings
