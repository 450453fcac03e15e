#include "tools/common/settings.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "colour/display.hpp"
#include "colour/fields.hpp"
#include "colour/orientation.hpp"
#include "colour/standards.hpp"
#include "options/values.hpp"
#include "tools/common/flags.hpp"
#include "tools/common/program.hpp"

namespace yuvgpu::cli {
namespace {

template <class Value>
void state_if_given(Property<Value>& property, const std::optional<Value>& given) {
  if (given) property = *given;
}

template <class Value>
void override_with(Property<Value>& property, const Property<Value>& typed) {
  if (typed.stated) property = typed;
}

/// The value of a flag that overrides the source's description. What ffprobe prints for no value leaves that alone, so
/// that a script can pass on whatever ffprobe says.
template <class Enum>
std::optional<Enum> typed_value(const Arguments& arguments, std::string_view flag) {
  const std::string text = arguments.get(flag).value_or("");
  const bool is_unknown = equal_any_case(text, "unknown") || equal_any_case(text, "unspecified");
  const bool has_no_field_order = std::is_same_v<Enum, FieldOrder> && equal_any_case(text, "progressive");
  if (is_unknown || has_no_field_order) return std::nullopt;
  return get<Enum>(arguments, flag);
}

Description typed_description(const Arguments& arguments) {
  Description typed;
  state_if_given(typed.matrix, typed_value<Matrix>(arguments, "--matrix"));
  if (typed.matrix.value == Matrix::automatic) typed.matrix = {};
  state_if_given(typed.range, typed_value<Range>(arguments, "--range"));
  state_if_given(typed.siting, typed_value<Siting>(arguments, "--siting"));
  state_if_given(typed.field, get<Field>(arguments, "--field"));
  if (const auto rotation = get<Rotation>(arguments, "--rotate")) typed.orientation = Orientation{*rotation};
  state_if_given(typed.field_order, typed_value<FieldOrder>(arguments, "--field-order"));
  state_if_given(typed.primaries, typed_value<Primaries>(arguments, "--primaries"));
  state_if_given(typed.transfer, typed_value<Transfer>(arguments, "--transfer"));
  state_if_given(typed.peak, parsed(arguments, "--peak", options::parse_amount));
  return typed;
}

Options asked_options(const Arguments& arguments) {
  return {.filter = get<Filter>(arguments, "--filter").value_or(Filter::bilinear),
          .crop = parsed(arguments, "--crop", options::parse_rect),
          .flip = get<Flip>(arguments, "--flip").value_or(Flip::none),
          .scale = parsed(arguments, "--scale", options::parse_size),
          .quality = get<Quality>(arguments, "--quality").value_or(Quality::exact),
          .to_primaries = get<Primaries>(arguments, "--to-primaries"),
          .to_transfer = get<Transfer>(arguments, "--to-transfer"),
          .tone_map = get<ToneMap>(arguments, "--tone-map").value_or(ToneMap::bt2390),
          .dither = arguments.has("--dither"),
          .scaler = get<Scaler>(arguments, "--scaler").value_or(Scaler::bilinear),
          .antialias = !arguments.has("--no-antialias"),
          .region = parsed(arguments, "--region", options::parse_region),
          .weighs_by_alpha = arguments.has("--weigh-by-alpha"),
          .brightness = parsed(arguments, "--brightness", options::parse_number).value_or(0),
          .contrast = parsed(arguments, "--contrast", options::parse_number).value_or(1),
          .saturation = parsed(arguments, "--saturation", options::parse_number).value_or(1),
          .opacity = parsed(arguments, "--opacity", options::parse_number).value_or(1)};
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

Flags encoding_flags() {
  return {enum_flag<Matrix>("--matrix", "The encoding; auto is bt709 above 576 rows and bt601 up to there"),
          enum_flag<Range>("--range", "The range of the codes"),
          enum_flag<Siting>("--siting", "Where chroma lies in its block")};
}

Flags colour_flags() {
  return encoding_flags() + Flags{enum_flag<Filter>("--filter", "How chroma is reconstructed"),
                                  enum_flag<Field>("--field", "How the fields of an interlaced frame are stored"),
                                  {"--brightness", "N", "Add this to luma, which runs from 0 to 1"},
                                  {"--contrast", "N", "Multiply luma's distance from mid-grey by this"},
                                  {"--saturation", "N", "Multiply chroma by this; 0 gives grey"},
                                  {"--opacity", "N", "Multiply alpha by this, from 0 to 1"}};
}

Flags geometry_flags() {
  return {
      {"--crop", "X,Y,W,H", "First, keep this rectangle"},
      enum_flag<Rotation>("--rotate", "Then turn clockwise, in place of what the source says"),
      enum_flag<Flip>("--flip", "Then mirror the turned picture"),
      {"--region", "X,Y,W,H", "Then take this part for --scale; it may have fractions, and reach outside the picture"},
      {"--scale", "WxH", "Last, scale to this size"},
      enum_flag<Scaler>("--scaler", "How the picture is scaled"),
      {"--no-antialias", "", "Do not widen the scaler's filter where the picture shrinks"},
      {"--weigh-by-alpha", "", "Weight colour by alpha while scaling, so that hidden colour leaves no fringe"},
      enum_flag<Quality>("--quality", "display lets the texture unit filter, which is faster and less exact")};
}

Flags source_light_flags() {
  return {enum_flag<Primaries>("--primaries", "The source's primaries"),
          enum_flag<Transfer>("--transfer", "The source's transfer curve"),
          {"--peak", "NITS", "The brightest white of an HDR source, from 203 to 10000"}};
}

Flags light_flags() {
  return source_light_flags() +
         Flags{
             enum_flag<Primaries>("--to-primaries", "Convert to these primaries; alone, it implies sRGB's curve"),
             enum_flag<Transfer>("--to-transfer",
                                 "Convert to this curve, which cannot be hlg; alone, it implies bt709 primaries"),
             enum_flag<ToneMap>("--tone-map", "How HDR highlights are fitted into SDR"),
             {"--dither", "", "Hide banding in an 8-bit result"},
             {"--as-coded", "", "Do not turn an image file upright, or convert its colours, unless another flag asks"}};
}

Flags deinterlace_flags() {
  return {enum_flag<Deinterlace>("--deinterlace", "Fill in the rows that each field lacks"),
          enum_flag<FieldOrder>("--field-order", "Which field is the earlier one")};
}

Flag field_rate_flag() { return {"--field-rate", "", "Make a picture of each field, instead of each frame"}; }

Purpose purpose_of_file(std::string_view path, Purpose if_image) {
  const auto ends_with = [&](std::string_view extension) { return ends_with_any_case(path, extension); };
  return std::ranges::any_of(std::array{".png", ".ppm", ".jpg", ".jpeg"}, ends_with) ? if_image : Purpose::samples;
}

Settings::Settings(const Arguments& arguments, Purpose purpose)
    : purpose_(arguments.has("--as-coded") ? Purpose::samples : purpose),
      typed_(typed_description(arguments)),
      asked_(asked_options(arguments)),
      deinterlace_(get<Deinterlace>(arguments, "--deinterlace")),
      // The adaptive deinterlacer copies each frame. Whoever forbids that still gets a photo without combs.
      photo_deinterlacer_(import_options(arguments).allow_copy ? Deinterlace::adaptive : Deinterlace::bob),
      field_rate_(arguments.has("--field-rate")),
      maps_on_request_(arguments.has("--tone-map")) {
  if (asked_.region && !asked_.scale) refuse("--region needs --scale, which gives the size of the result");
  Options checked = asked_;
  checked.peak = typed_.peak.value;
  checked.crop.reset();  // It can be checked only against a real frame.
  resolve(checked, {1, 1});
  if (field_rate_ &&
      deinterlace_.value_or(purpose_ == Purpose::photo ? Deinterlace::adaptive : Deinterlace::off) == Deinterlace::off)
    refuse("--field-rate needs --deinterlace bob or --deinterlace adaptive");
}

Description Settings::overridden(const Description& source) const {
  Description result = source;
  override_with(result.matrix, typed_.matrix);
  if (typed_.matrix.stated) result.unsupported_matrix = {};
  override_with(result.range, typed_.range);
  override_with(result.siting, typed_.siting);
  override_with(result.field, typed_.field);
  if (purpose_ == Purpose::samples || typed_.orientation.stated) result.orientation = typed_.orientation;
  result.orientation.value = then_flipped(result.orientation.value, asked_.flip);
  // A single field's order says which field it is, and the source cannot be wrong about that.
  if (!result.single_field) override_with(result.field_order, typed_.field_order);
  override_with(result.primaries, typed_.primaries);
  override_with(result.transfer, typed_.transfer);
  override_with(result.peak, typed_.peak);
  if (typed_.primaries.stated || typed_.transfer.stated) result.unsupported_colour = {};
  return result;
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
  if (!is_supported && asked_.converts_colour()) {
    fail(ErrorCode::bad_input,
         "the source has {}, which yuvgpu cannot convert; give --primaries and --transfer to stand in for it",
         description.unsupported_colour);
  }
  options.tone_map = asked_.tone_map;
  const bool is_for_a_screen = purpose_ != Purpose::samples || maps_on_request_;
  if (is_for_a_screen && is_supported && !asked_.converts_colour()) return;
  options.to_primaries = asked_.to_primaries;
  options.to_transfer = asked_.to_transfer;
}

Options Settings::options(const Description& source) const {
  const Description description = overridden(source);
  if (!description.unsupported_matrix.empty())
    fail(ErrorCode::bad_input,
         "the source's matrix is {}, which yuvgpu cannot apply; --matrix would stand in for it, in wrong colours",
         description.unsupported_matrix);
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

void Settings::warn_about(const Description& source, bool quiet) const {
  const Description description = overridden(source);
  const Options used = options(source);
  if (!description.unsupported_colour.empty())
    say(fmt::format(
        "warning: the source has {}, which yuvgpu cannot convert, so the colours are left as they are coded",
        description.unsupported_colour));
  if (quiet) return;
  if (is_interlaced(description) && !deinterlace_ && used.deinterlace == Deinterlace::off)
    say("note: the source is interlaced, so what moves will have combs; --deinterlace adaptive removes them");
  if (is_hdr(used.transfer) && !used.converts_colour())
    say(fmt::format("note: the source is HDR ({}), and is left as it is coded; --to-transfer srgb tone-maps it",
                    name(used.transfer)));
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

}  // namespace yuvgpu::cli
