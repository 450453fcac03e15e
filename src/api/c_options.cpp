// Between the C structs that say what to make of a frame, and Options and Display.
#include "api/c_video.hpp"

namespace yuvgpu::capi {
namespace {

template <class Enum>
std::int32_t from_one(std::optional<Enum> value) {
  return value ? as_number(*value) + 1 : 0;
}

/// In C, a value that is all zeros means that there is none.
template <class Value>
std::optional<Value> unless_zero(const Value& value) {
  if (value == Value{}) return std::nullopt;
  return value;
}

}  // namespace

Options options_of(const yuvgpu_options* options) {
  const yuvgpu_options given = read(options, "options");
  const Options usual;
  return {.matrix = static_cast<Matrix>(given.matrix),
          .range = static_cast<Range>(given.range),
          .siting = static_cast<Siting>(given.siting),
          .filter = static_cast<Filter>(given.filter),
          .field = static_cast<Field>(given.field),
          .crop = unless_zero(rect_of(given.crop)),
          .rotation = static_cast<Rotation>(given.rotation),
          .flip = static_cast<Flip>(given.flip),
          .scale = unless_zero(size_of(given.scale)),
          .quality = counted_from_one<Quality>(given.quality).value_or(usual.quality),
          .primaries = counted_from_one<Primaries>(given.primaries),
          .transfer = counted_from_one<Transfer>(given.transfer).value_or(usual.transfer),
          .to_primaries = counted_from_one<Primaries>(given.to_primaries),
          .to_transfer = counted_from_one<Transfer>(given.to_transfer),
          .peak = given.peak != 0 ? given.peak : usual.peak,
          .tone_map = static_cast<ToneMap>(given.tone_map),
          .dither = given.dither != 0,
          .deinterlace = counted_from_one<Deinterlace>(given.deinterlace).value_or(usual.deinterlace),
          .field_order = static_cast<FieldOrder>(given.field_order),
          .second_field = given.second_field != 0,
          .single_field = given.single_field != 0,
          .visible = unless_zero(rect_of(given.visible)),
          .scaler = static_cast<Scaler>(given.scaler),
          .antialias = given.no_antialias == 0,
          .region = unless_zero(region_of(given.region)),
          .weighs_by_alpha = given.weighs_by_alpha != 0,
          .brightness = given.brightness,
          .contrast = 1 + given.contrast_minus_one,
          .saturation = 1 + given.saturation_minus_one,
          .opacity = 1 + given.opacity_minus_one};
}

yuvgpu_options to_c(const Options& options) {
  const Size scale = options.scale.value_or(Size{});
  return {.struct_size = sizeof(yuvgpu_options),
          .matrix = as_number(options.matrix),
          .range = as_number(options.range),
          .siting = as_number(options.siting),
          .filter = as_number(options.filter),
          .field = as_number(options.field),
          .crop = to_c(options.crop.value_or(Rect{})),
          .rotation = as_number(options.rotation),
          .flip = as_number(options.flip),
          .scale = {scale.width, scale.height},
          .quality = as_number(options.quality) + 1,
          .primaries = from_one(options.primaries),
          .transfer = as_number(options.transfer) + 1,
          .to_primaries = from_one(options.to_primaries),
          .to_transfer = from_one(options.to_transfer),
          .tone_map = as_number(options.tone_map),
          .peak = options.peak,
          .dither = as_flag(options.dither),
          .deinterlace = as_number(options.deinterlace) + 1,
          .field_order = as_number(options.field_order),
          .second_field = as_flag(options.second_field),
          .single_field = as_flag(options.single_field),
          .visible = to_c(options.visible.value_or(Rect{})),
          .scaler = as_number(options.scaler),
          .no_antialias = as_flag(!options.antialias),
          .weighs_by_alpha = as_flag(options.weighs_by_alpha),
          .region = to_c(options.region.value_or(Region{})),
          .brightness = options.brightness,
          .contrast_minus_one = options.contrast - 1,
          .saturation_minus_one = options.saturation - 1,
          .opacity_minus_one = options.opacity - 1};
}

Display display_of(const yuvgpu_display* display) {
  const yuvgpu_display given = read(display, "display");
  const Display usual;
  return {.fit = static_cast<Fit>(given.fit),
          .background = {given.background[0], given.background[1], given.background[2], 1 - given.transparency},
          .mirror = given.mirror != 0,
          .quality = counted_from_one<Quality>(given.quality).value_or(usual.quality),
          .deinterlace = counted_from_one<Deinterlace>(given.deinterlace).value_or(usual.deinterlace),
          .primaries = counted_from_one<Primaries>(given.primaries).value_or(usual.primaries),
          .transfer = counted_from_one<Transfer>(given.transfer).value_or(usual.transfer),
          .second_field = given.second_field != 0,
          .dither = given.dither != 0,
          .region = unless_zero(region_of(given.region)),
          .scaler = static_cast<Scaler>(given.scaler),
          .blend = static_cast<Blend>(given.blend),
          .opacity = 1 + given.opacity_minus_one,
          .clip = unless_zero(rect_of(given.clip)),
          .brightness = given.brightness,
          .contrast = 1 + given.contrast_minus_one,
          .saturation = 1 + given.saturation_minus_one,
          .rotation = static_cast<Rotation>(given.rotation)};
}

TextureOptions texture_options_of(const yuvgpu_texture_options* options) {
  const yuvgpu_texture_options given = read(options, "options");
  return {
      .size = unless_zero(size_of(given.size)), .half_floats = given.half_floats != 0, .mipmaps = given.mipmaps != 0};
}

}  // namespace yuvgpu::capi
