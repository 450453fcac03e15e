#include "settings/tensor.hpp"

#include <utility>

#include "base/fail.hpp"
#include "colour/fields.hpp"

namespace yuvgpu::settings {
namespace {

template <class Member, class Type>
void take_if_given(Member& member, const options::Given& given, const options::Option<Type>& option) {
  if (const auto value = given.get(option)) member = *value;
}

TensorOptions tensor_options(const options::Given& given) {
  const options::Spelling spelling = given.spelling();
  if (given.has(option::fit) && given.get(option::short_side).value_or(0) != 0)
    refuse("{} takes the place of {}, so give only one of them", spelling(option::short_side), spelling(option::fit));

  TensorOptions tensor{.channels = given.value(option::channels)};
  if (const auto preset = given.get(option::preset)) tensor = tensor_preset(*preset, tensor.channels);
  if (given.has(option::fit)) tensor.short_side = 0;
  take_if_given(tensor.scale, given, option::scale);
  take_if_given(tensor.fit, given, option::fit);
  take_if_given(tensor.short_side, given, option::short_side);
  take_if_given(tensor.scaler, given, option::scaler);
  take_if_given(tensor.antialias, given, option::antialias);
  take_if_given(tensor.layout, given, option::layout);
  take_if_given(tensor.dtype, given, option::dtype);
  take_if_given(tensor.mean, given, option::mean);
  take_if_given(tensor.std, given, option::std);
  take_if_given(tensor.fill, given, option::fill);
  take_if_given(tensor.quant_scale, given, option::quant_scale);
  take_if_given(tensor.zero_point, given, option::zero_point);
  take_if_given(tensor.uses_pixel_aspect, given, option::use_pixel_aspect);
  take_if_given(tensor.deinterlace, given, option::deinterlace);

  const bool has_floats = tensor.dtype == TensorType::float32 || tensor.dtype == TensorType::float16;
  if (has_floats && (given.has(option::quant_scale) || given.has(option::zero_point))) {
    refuse("{} and {} are for integers, so they need {} or {}", spelling(option::quant_scale),
           spelling(option::zero_point), spelling(option::dtype, "uint8"), spelling(option::dtype, "int8"));
  }
  return tensor;
}

}  // namespace

TensorSettings::TensorSettings(const options::Given& given, std::optional<std::vector<Region>> regions)
    : overrides_(given), options_(tensor_options(given)), regions_(std::move(regions)) {
  if (regions_ && !options_.scale) {
    refuse("{} {}, which gives the size of each in the tensor",
           given.spelling().is_flags() ? "--region needs" : "boxes need", given.spelling()(option::scale));
  }
}

TensorOptions TensorSettings::options() const {
  TensorOptions tensor = options_;
  if (regions_) tensor.regions = *regions_;
  return tensor;
}

Description TensorSettings::described(const Description& source) const {
  Description description = overrides_.for_showing(source);
  // As in a conversion, a deinterlacer that is asked for works even on a frame that says it is progressive.
  if (options_.deinterlace != Deinterlace::off && !is_interlaced(description)) description.field = Field::woven;
  return description;
}

std::vector<TensorMapping> TensorSettings::mappings(const TensorInfo& tensor) const {
  if (!regions_) return {tensor.mapping()};
  std::vector<TensorMapping> found;
  found.reserve(regions_->size());
  for (const Region& region : *regions_) found.push_back(tensor.mapping(region));
  return found;
}

}  // namespace yuvgpu::settings
