// Between the C structs that say what to make of a frame, and Options and Display.
#include "api/c_video.hpp"

namespace yuvgpu::capi {
namespace {

template <class Enum>
std::int32_t from_one(std::optional<Enum> value) {
  return value ? as_number(*value) + 1 : 0;
}

}  // namespace

Options options_of(const yuvgpu_options* options) {
  const yuvgpu_options given = read(options, "options");
  const Rect crop = rect_of(given.crop);
  const Size scale = size_of(given.scale);
  const Options usual;
  return {.matrix = static_cast<Matrix>(given.matrix),
          .range = static_cast<Range>(given.range),
          .siting = static_cast<Siting>(given.siting),
          .filter = static_cast<Filter>(given.filter),
          .field = static_cast<Field>(given.field),
          .crop = crop != Rect{} ? std::optional(crop) : std::nullopt,
          .rotation = static_cast<Rotation>(given.rotation),
          .flip = static_cast<Flip>(given.flip),
          .scale = scale != Size{} ? std::optional(scale) : std::nullopt,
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
          .visible = rect_of(given.visible) != Rect{} ? std::optional(rect_of(given.visible)) : std::nullopt};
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
          .visible = to_c(options.visible.value_or(Rect{}))};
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
          .dither = given.dither != 0};
}

}  // namespace yuvgpu::capi
