#include "reference/result.hpp"

#include "colour/fields.hpp"
#include "reference/resample.hpp"

namespace yuvgpu::reference {

Result::Result(const Samples& samples, const Options& options, RgbFormat target)
    : options_(after_deinterlacing(resolve(options, samples.stored_size))),
      size_(output_size(options_, samples.size)),
      turned_(output_size({.crop = options_.crop, .rotation = options_.rotation}, samples.size)),
      picture_(samples, options_, target),
      colour_(options_, target) {
  if (!options_.scale) return;
  scaled_rows_.reserve(area({size_.width, turned_.height}));
  std::vector<Rgba> row(to_size(turned_.width));
  for (int y = 0; y < turned_.height; ++y) {
    for (int x = 0; x < turned_.width; ++x) row[to_size(x)] = unscaled(x, y);
    for (int x = 0; x < size_.width; ++x) {
      scaled_rows_.push_back(resample(x, turned_.width, size_.width, [&](int i) { return row[to_size(i)]; }));
    }
  }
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

Rgba Result::at(int x, int y) const { return colour_.apply(scaled(x, y), {x, y}); }

RgbImage Result::image(RgbFormat format) const {
  RgbImage image(format, size_);
  for (int y = 0; y < size_.height; ++y) {
    for (int x = 0; x < size_.width; ++x) image.set(x, y, at(x, y));
  }
  return image;
}

Rgba Result::scaled(int x, int y) const {
  if (!options_.scale) return unscaled(x, y);
  return resample(y, turned_.height, size_.height, [&](int row) { return scaled_rows_[index_in(size_, x, row)]; });
}

}  // namespace yuvgpu::reference
