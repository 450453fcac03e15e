#include "reference/result.hpp"

#include <algorithm>

#include "colour/fields.hpp"
#include "colour/scaling.hpp"
#include "colour/standards.hpp"

namespace yuvgpu::reference {

Result::Result(const Samples& samples, const Options& options, RgbFormat target, const Deviations& deviations)
    : options_(after_deinterlacing(resolve(options, samples.stored_size))),
      size_(output_size(options_, samples.size)),
      turned_(output_size({.crop = options_.crop, .rotation = options_.rotation}, samples.size)),
      picture_(samples, options_, target, deviations),
      colour_(options_, target),
      clamped_(is_clamped(options_, target)) {
  if (!options_.scale) return;
  const Region region = options_.region.value_or(whole_region(turned_));
  const auto taps_along = [&](const ScaledAxis& axis) {
    if (deviations.scaling_taps) return deviations.scaling_taps(axis);
    return scaling_taps(axis, options_.scaler, options_.antialias);
  };
  across_ = taps_along({turned_.width, region.x, region.width, size_.width});
  down_ = taps_along({turned_.height, region.y, region.height, size_.height});
  if (samples.work == Work::in_advance) scale_rows();
}

void Result::scale_rows() {
  scaled_rows_.reserve(area({size_.width, turned_.height}));
  std::vector<Rgba> row(to_size(turned_.width));
  for (int y = 0; y < turned_.height; ++y) {
    for (int x = 0; x < turned_.width; ++x) row[to_size(x)] = to_be_scaled(x, y);
    for (const Taps& taps : across_) scaled_rows_.push_back(taps.sum([&](int x) { return row[to_size(x)]; }));
  }
}

Rgba Result::to_be_scaled(int x, int y) const {
  Rgba pixel = unscaled(x, y);
  for (std::size_t c = 0; c < 3 && options_.weighs_by_alpha; ++c) pixel[c] *= pixel[3];
  return pixel;
}

Rgba Result::scaled_in_width(int x, int row) const {
  if (!scaled_rows_.empty()) return scaled_rows_[index_in(size_, x, row)];
  return across_[to_size(x)].sum([&](int column) { return to_be_scaled(column, row); });
}

// Undoes the flip, the rotation and the crop, in that order.
Rgba Result::unscaled(int x, int y) const {
  if (options_.flip == Flip::horizontal) x = turned_.width - 1 - x;
  if (options_.flip == Flip::vertical) y = turned_.height - 1 - y;
  const Rect& crop = *options_.crop;
  Point from{x, y};
  if (options_.rotation == Rotation::cw90) from = {y, crop.height - 1 - x};
  if (options_.rotation == Rotation::cw180) from = {crop.width - 1 - x, crop.height - 1 - y};
  if (options_.rotation == Rotation::cw270) from = {crop.width - 1 - y, x};
  return picture_.at(crop.x + from.x, crop.y + from.y);
}

bool Result::shows(int x, int y) const {
  if (x < 0 || y < 0 || x >= size_.width || y >= size_.height) return false;
  return !options_.scale || (!across_[to_size(x)].weights.empty() && !down_[to_size(y)].weights.empty());
}

Rgba Result::at(int x, int y) const {
  if (!shows(x, y)) return {};
  Rgba colour = colour_.apply(scaled(x, y), {x, y});
  colour[3] *= options_.opacity;
  return colour;
}

RgbImage Result::image(RgbFormat format) const {
  RgbImage image(format, size_);
  for (int y = 0; y < size_.height; ++y) {
    for (int x = 0; x < size_.width; ++x) image.set(x, y, at(x, y));
  }
  return image;
}

Rgba Result::scaled(int x, int y) const {
  if (!options_.scale) return unscaled(x, y);
  Rgba colour = down_[to_size(y)].sum([&](int row) { return scaled_in_width(x, row); });
  const double alpha = colour[3];
  for (std::size_t c = 0; c < 3; ++c) {
    if (options_.weighs_by_alpha) colour[c] = alpha > least_alpha ? colour[c] / alpha : 0;
    if (clamped_) colour[c] = std::clamp(colour[c], 0.0, 1.0);
  }
  colour[3] = std::clamp(alpha, 0.0, 1.0);
  return colour;
}

}  // namespace yuvgpu::reference
