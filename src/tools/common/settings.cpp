#include "tools/common/settings.hpp"

#include "base/fail.hpp"
#include "tools/common/flags.hpp"
#include "tools/common/values.hpp"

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

Description typed_description(const Arguments& arguments) {
  Description typed;
  state_if_given(typed.matrix, get<Matrix>(arguments, "--matrix"));
  if (typed.matrix.value == Matrix::automatic) typed.matrix = {};
  state_if_given(typed.range, get<Range>(arguments, "--range"));
  state_if_given(typed.siting, get<Siting>(arguments, "--siting"));
  state_if_given(typed.field, get<Field>(arguments, "--field"));
  state_if_given(typed.crop, parsed(arguments, "--crop", io::parse_rect));
  if (arguments.has("--rotate") || arguments.has("--flip")) {
    typed.orientation = Orientation{get<Rotation>(arguments, "--rotate").value_or(Rotation::none),
                                    get<Flip>(arguments, "--flip").value_or(Flip::none)};
  }
  return typed;
}

}  // namespace

Flags encoding_flags() {
  return {enum_flag<Matrix>("--matrix", "The encoding; auto is bt709 above 576 rows and bt601 up to there"),
          enum_flag<Range>("--range", "The range of the codes"),
          enum_flag<Siting>("--siting", "Where chroma lies in its block")};
}

Flags colour_flags() {
  return encoding_flags() + Flags{enum_flag<Filter>("--filter", "How chroma is reconstructed"),
                                  enum_flag<Field>("--field", "How the fields of an interlaced frame are stored")};
}

Flags geometry_flags() {
  return {{"--crop", "X,Y,W,H", "First, keep this rectangle"},
          enum_flag<Rotation>("--rotate", "Then turn clockwise"),
          enum_flag<Flip>("--flip", "Then mirror"),
          {"--scale", "WxH", "Last, scale to this size"},
          enum_flag<Quality>("--quality", "display lets the texture unit filter, which is faster and less exact")};
}

Settings::Settings(const Arguments& arguments)
    : typed_(typed_description(arguments)),
      filter_(get<Filter>(arguments, "--filter").value_or(Filter::bilinear)),
      scale_(parsed(arguments, "--scale", io::parse_size)),
      quality_(get<Quality>(arguments, "--quality").value_or(Quality::exact)) {}

Description Settings::overridden(const Description& source) const {
  Description result = source;
  override_with(result.matrix, typed_.matrix);
  if (typed_.matrix.stated) result.unsupported_matrix = {};
  override_with(result.range, typed_.range);
  override_with(result.siting, typed_.siting);
  override_with(result.field, typed_.field);
  override_with(result.crop, typed_.crop);
  result.orientation = typed_.orientation;
  return result;
}

Options Settings::options(const Description& source) const {
  const Description description = overridden(source);
  Options options = description.options();
  if (typed_.crop.stated) options.crop = typed_.crop.value;  // So that an empty one is refused, and not ignored.
  options.filter = filter_;
  options.rotation = description.orientation.value.rotation;
  options.flip = description.orientation.value.flip;
  options.scale = scale_;
  options.quality = quality_;
  return options;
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
  return text;
}

Size Settings::pixel_aspect(Size frame, const Description& source) const {
  const Options used = resolve(options(source), frame);
  if (used.scale) return {1, 1};  // Whoever scales has chosen the shape.
  const Size aspect = source.pixel_aspect.value;
  const bool turned = used.rotation == Rotation::cw90 || used.rotation == Rotation::cw270;
  return turned ? Size{aspect.height, aspect.width} : aspect;
}

}  // namespace yuvgpu::cli
