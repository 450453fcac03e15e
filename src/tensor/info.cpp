// The checks of a tensor's options, its presets, and where the picture lies in it.
#include <cmath>

#include "colour/limits.hpp"
#include "colour/scaling.hpp"
#include "format/extent.hpp"
#include "format/rectangles.hpp"
#include "format/rgb_channels.hpp"
#include "tensor/job.hpp"

namespace yuvgpu {
namespace {

/// Within these, every gain and offset fits a float.
constexpr double least_divisor = 1e-9;
constexpr double largest_number = 1e9;

/// As Python's round() does.
double round_halves_to_even(double value) { return value - std::remainder(value, 1.0); }

void check_numbers(const TensorOptions& options) {
  for (std::size_t channel = 0; channel < options.mean.size(); ++channel) {
    check_number(options.mean[channel], "the mean", -largest_number, largest_number);
    check_number(options.std[channel], "the std", -largest_number, largest_number);
    if (std::abs(options.std[channel]) < least_divisor)
      refuse("the std is {} for channel {} of three, and values cannot be divided by that", options.std[channel],
             channel);
    const bool differs = options.mean[channel] != options.mean[0] || options.std[channel] != options.std[0];
    if (differs && options.channels == TensorChannels::grey)
      refuse("grey has one channel, and so one mean and one std");
  }
  check_number(options.fill, "the fill", 0, 255);
  check_number(options.quant_scale, "the quant_scale", least_divisor, largest_number);
  check_number(options.short_side, "the short side", 0, max_side);
  if (!tensors::is_integer(options.dtype)) return;
  const tensors::ValueRange range = tensors::range_of(options.dtype);
  check_number(tensors::zero_point_of(options), "the zero point", range.least, range.most);
}

void check_tensor_region(const Region& region) {
  constexpr double least_side = 1e-6;
  check_region(region);
  if (std::min(region.width, region.height) < least_side)
    refuse("the region is {}x{}, and its sides must be at least {}", region.width, region.height, least_side);
}

/// The rounding is Ultralytics'.
Rect letterboxed(double width, double height, Size room) {
  const double ratio = std::min(room.width / width, room.height / height);
  const auto side = [&](double length) {
    return static_cast<int>(std::max(round_halves_to_even(length * ratio), 1.0));
  };
  return centred_in({0, 0, room.width, room.height}, {side(width), side(height)}, false);
}

/// The part of the region that torchvision's Resize(short_side) and CenterCrop(kept) would leave.
Region resized_and_cropped(const Region& region, double pixel_ratio, int short_side, Size kept) {
  const double shown_width = region.width * pixel_ratio;
  const double shorter = std::min(shown_width, region.height);
  const auto resized = [&](double length) {
    return length == shorter ? short_side : std::floor(short_side * length / shorter);
  };
  const double width = resized(shown_width);
  const double height = resized(region.height);
  if (width < kept.width || height < kept.height) {
    refuse(
        "with a short side of {}, the picture becomes {}x{}, and {}x{} cannot be cut from that; give a larger short "
        "side",
        short_side, width, height, kept.width, kept.height);
  }
  const double across = region.width / width;
  const double down = region.height / height;
  return {region.x + round_halves_to_even((width - kept.width) / 2) * across,
          region.y + round_halves_to_even((height - kept.height) / 2) * down, kept.width * across, kept.height * down};
}

std::array<double, 3> in_order_of(TensorChannels channels, const std::array<double, 3>& rgb) {
  if (channels == TensorChannels::bgr) return {rgb[2], rgb[1], rgb[0]};
  if (channels == TensorChannels::rgb) return rgb;
  const double grey = grey_of({rgb[0], rgb[1], rgb[2]});
  return {grey, grey, grey};
}

}  // namespace

TensorOptions tensor_preset(TensorPreset preset, TensorChannels channels) {
  // Naming a value that is outside its enum throws.
  std::ignore = std::tuple(name(preset), name(channels));
  if (preset == TensorPreset::yolo)
    return {.scale = Size{640, 640}, .fit = Fit::contain, .antialias = false, .channels = channels, .fill = 114};
  return {.scale = Size{224, 224},
          .channels = channels,
          .mean = in_order_of(channels, {0.485, 0.456, 0.406}),
          .std = in_order_of(channels, {0.229, 0.224, 0.225}),
          .short_side = 256};
}

TensorInfo::TensorInfo(Size frame, const Description& description, const TensorOptions& options)
    : fit_(options.fit), short_side_(options.short_side), is_batch_(options.regions.has_value()) {
  std::ignore = std::tuple(name(options.fit), name(options.layout), name(options.channels), name(options.dtype),
                           name(options.deinterlace));
  check_numbers(options);
  const Options shown = tensors::picture_options(description, options);
  picture_ = output_size(shown, frame);
  size_ = options.scale.value_or(picture_);
  check_size(size_, "the tensor");
  if (options.uses_pixel_aspect) pixel_ratio_ = detail::pixel_ratio_of(description, shown);
  if (options.regions && !options.scale) refuse("regions need a scale, which is the size of each in the tensor");

  const std::size_t items = options.regions ? options.regions->size() : 1;
  if (items > max_tensor_regions) refuse("the batch has {} regions, and the limit is {}", items, max_tensor_regions);
  const std::size_t channels = tensors::channel_count(options.channels);
  const std::uint64_t bytes = std::uint64_t{items} * channels * area(size_) * tensors::element_bytes(options.dtype);
  if (bytes > max_tensor_bytes) refuse("the tensor would have {} bytes, and the limit is {}", bytes, max_tensor_bytes);
  bytes_ = static_cast<std::size_t>(bytes);
  shape_ = {items, channels, to_size(size_.height), to_size(size_.width)};
  if (options.layout == TensorLayout::nhwc) shape_ = {items, to_size(size_.height), to_size(size_.width), channels};

  if (!options.regions) std::ignore = mapping();
  for (std::size_t item = 0; options.regions && item < items; ++item) {
    try {
      std::ignore = mapping((*options.regions)[item]);
    } catch (const Error& error) {
      refuse("in item {} of the batch, {}", item, error.what());
    }
  }
}

TensorMapping TensorInfo::mapping(const std::optional<Region>& region) const {
  if (is_batch_ && !region) refuse("the tensor is a batch, so its mapping needs one of the regions");
  if (region) check_tensor_region(*region);
  const Region shown = region.value_or(whole_region(picture_));
  const Rect whole{0, 0, size_.width, size_.height};
  if (short_side_ != 0) return {resized_and_cropped(shown, pixel_ratio_, short_side_, size_), whole};
  if (fit_ == Fit::contain) return {shown, letterboxed(shown.width * pixel_ratio_, shown.height, size_)};
  if (fit_ == Fit::cover) return {central_region(shown, 1.0 * size_.width / size_.height / pixel_ratio_), whole};
  return {shown, whole};
}

}  // namespace yuvgpu
