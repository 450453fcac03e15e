// The options and the shape of a tensor.
#include "api/c_tensor.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

TensorOptions capi::tensor_options_of(const yuvgpu_tensor_options* options) {
  const yuvgpu_tensor_options given = read(options, "options");
  TensorOptions result{.scaler = static_cast<Scaler>(given.scaler),
                       .antialias = given.no_antialias == 0,
                       .layout = static_cast<TensorLayout>(given.layout),
                       .channels = static_cast<TensorChannels>(given.channels),
                       .dtype = static_cast<TensorType>(given.dtype),
                       .mean = std::to_array(given.mean),
                       .fill = given.fill,
                       .short_side = given.short_side,
                       .uses_pixel_aspect = given.uses_pixel_aspect != 0,
                       .deinterlace = counted_from_one<Deinterlace>(given.deinterlace).value_or(Deinterlace::off)};
  if (size_of(given.scale) != Size{}) result.scale = size_of(given.scale);
  if (given.contain != 0 && given.cover != 0) refuse("`contain` and `cover` are both set");
  if (given.contain != 0) result.fit = Fit::contain;
  if (given.cover != 0) result.fit = Fit::cover;
  if (std::to_array(given.std) != std::array<double, 3>{}) result.std = std::to_array(given.std);
  if (given.quant_scale != 0) result.quant_scale = given.quant_scale;
  if (given.has_zero_point != 0 || given.zero_point != 0) result.zero_point = given.zero_point;

  if (given.region_count != 0) need(given.regions, "regions");
  // Both are four doubles, so the caller's array is used where it lies.
  static_assert(sizeof(Region) == sizeof(yuvgpu_region) && std::is_standard_layout_v<Region>);
  if (given.has_regions != 0 || given.regions != nullptr)
    result.regions = std::span(reinterpret_cast<const Region*>(given.regions), given.region_count);
  return result;
}

yuvgpu_status yuvgpu_tensor_preset(int32_t preset, int32_t channels, yuvgpu_tensor_options* options) {
  return guarded([&] {
    const TensorOptions known = tensor_preset(static_cast<TensorPreset>(preset), static_cast<TensorChannels>(channels));
    const Size scale = known.scale.value_or(Size{});
    write(options, "options",
          {.scale = {scale.width, scale.height},
           .contain = as_flag(known.fit == Fit::contain),
           .cover = as_flag(known.fit == Fit::cover),
           .scaler = as_number(known.scaler),
           .no_antialias = as_flag(!known.antialias),
           .layout = as_number(known.layout),
           .channels = as_number(known.channels),
           .dtype = as_number(known.dtype),
           .mean = {known.mean[0], known.mean[1], known.mean[2]},
           .std = {known.std[0], known.std[1], known.std[2]},
           .fill = known.fill,
           .short_side = known.short_side});
  });
}

yuvgpu_region yuvgpu_tensor_to_frame(yuvgpu_tensor_mapping mapping, yuvgpu_region box) {
  return to_c(TensorMapping{region_of(mapping.region), rect_of(mapping.place)}.to_frame(region_of(box)));
}

yuvgpu_status yuvgpu_get_tensor_info(const yuvgpu_video* video, const yuvgpu_tensor_options* options,
                                     yuvgpu_tensor_info* info, yuvgpu_tensor_mapping* mappings) {
  return with_tensor(options, info, mappings,
                     [&](const TensorOptions& asked) { return TensorInfo(object(video, "video"), asked); });
}
