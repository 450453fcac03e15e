#include "settings/tensor.hpp"

#include <algorithm>
#include <utility>

#include "base/fail.hpp"
#include "colour/fields.hpp"
#include "tensor/job.hpp"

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

  if (!tensors::is_integer(tensor.dtype) && (given.has(option::quant_scale) || given.has(option::zero_point))) {
    refuse("{} and {} are for integers, so they need {} or {}", spelling(option::quant_scale),
           spelling(option::zero_point), spelling(option::dtype, "uint8"), spelling(option::dtype, "int8"));
  }
  return tensor;
}

/// Whether black or white is past the range of the tensor's integers.
bool saturates(const TensorOptions& tensor) {
  const tensors::ValueRange range = tensors::range_of(tensor.dtype);
  for (std::size_t channel = 0; channel < tensor.mean.size(); ++channel) {
    const tensors::Scale scale(tensor, channel);
    for (const double element : {scale.offset, scale.offset + scale.gain}) {
      if (element < range.least - 1 || element > range.most + 1) return true;
    }
  }
  return false;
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
  // Raw frames and JPEGs do not say, so there a deinterlacer that is asked for is the only sign of fields.
  const bool is_unknown = !description.field.stated && !is_interlaced(description);
  if (options_.deinterlace != Deinterlace::off && is_unknown) description.field = Field::woven;
  return description;
}

std::string TensorSettings::doubt(const options::Given& given) const {
  const options::Spelling spelling = given.spelling();
  if (std::ranges::max(options_.mean) > 1) {
    return fmt::format(
        "{0} is above 1, and the picture's values run from 0 to 1; if {0} and {1} are for 0 to 255, divide them by 255",
        spelling(option::mean), spelling(option::std));
  }
  if (tensors::is_integer(options_.dtype) && !given.has(option::quant_scale) && saturates(options_)) {
    return fmt::format("with this mean and std, many values will saturate in {}; give the model's {} and {}",
                       name(options_.dtype), spelling(option::quant_scale), spelling(option::zero_point));
  }
  const auto is_in_first_pixel = [](const Region& region) {
    return region.x + region.width <= 1 && region.y + region.height <= 1 && region.x >= 0 && region.y >= 0;
  };
  if (regions_ && !regions_->empty() && std::ranges::all_of(*regions_, is_in_first_pixel))
    return "every region lies between 0 and 1, and regions are in pixels; multiply them by the picture's size";
  return "";
}

std::vector<TensorMapping> TensorSettings::mappings(const TensorInfo& tensor) const {
  if (!regions_) return {tensor.mapping()};
  std::vector<TensorMapping> found;
  found.reserve(regions_->size());
  for (const Region& region : *regions_) found.push_back(tensor.mapping(region));
  return found;
}

}  // namespace yuvgpu::settings
