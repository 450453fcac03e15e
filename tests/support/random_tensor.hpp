#pragma once

#include <fmt/format.h>

#include <yuvgpu/names.hpp>
#include <yuvgpu/tensor.hpp>

#include "base/numbers.hpp"
#include "support/choices.hpp"

namespace yuvgpu::test {

/// A seeded description of a frame, and options for a tensor of it.
class RandomTensor {
 public:
  RandomTensor(check::Random& random, Size frame) : random_(random) {
    description.matrix = any<Matrix>(random_);
    description.range = any<Range>(random_);
    description.siting = any<Siting>(random_);
    description.orientation = Orientation{any<Rotation>(random_), any<Flip>(random_)};
    description.pixel_aspect = Size{1 + random.below(3), 2};
    if (one_in(random_, 5)) description.transfer = any<Transfer>(random_);
    if (one_in(random_, 4)) description.field = any<Field>(random_);
    if (one_in(random_, 4)) {
      const Point skipped{random.below(frame.width), random.below(frame.height)};
      description.crop = Rect{skipped.x, skipped.y, 1 + random.below(frame.width - skipped.x),
                              1 + random.below(frame.height - skipped.y)};
    }
    choose_elements();
    choose_geometry(TensorInfo(frame, description, {}).picture());
  }
  RandomTensor(const RandomTensor&) = delete;
  RandomTensor& operator=(const RandomTensor&) = delete;

  [[nodiscard]] std::string describe() const {
    const Size scale = options.scale.value_or(Size{});
    return fmt::format("{} regions to {}x{} {} {} {}, {} by {}{}, turned by {}, {}", regions_.size(), scale.width,
                       scale.height, name(options.dtype), name(options.layout), name(options.channels),
                       name(options.fit), name(options.scaler), options.antialias ? "" : " without antialiasing",
                       name(description.orientation.value.rotation), name(description.transfer.value));
  }

  Description description;
  TensorOptions options;

 private:
  void choose_elements() {
    options.layout = any<TensorLayout>(random_);
    options.channels = any<TensorChannels>(random_);
    options.dtype = any<TensorType>(random_);
    options.fill = random_.below(256);
    if (one_in(random_, 2)) return;
    for (std::size_t channel = 0; channel < 3; ++channel) {
      const bool repeats = channel > 0 && options.channels == TensorChannels::grey;
      options.mean[channel] = repeats ? options.mean[0] : between(random_, 0, 1);
      options.std[channel] = repeats ? options.std[0] : between(random_, 0.2, 2);
    }
    options.quant_scale = between(random_, 0.004, 0.03);
    options.zero_point = random_.below(128);
  }

  void choose_geometry(Size picture) {
    options.scaler = any<Scaler>(random_);
    options.antialias = !one_in(random_, 3);
    options.fit = any<Fit>(random_);
    options.uses_pixel_aspect = one_in(random_, 3);
    if (one_in(random_, 3)) options.deinterlace = Deinterlace::bob;
    if (one_in(random_, 8)) return;
    const Size scale{one_in(random_, 2) ? 4 + 4 * random_.below(12) : 1 + random_.below(50), 1 + random_.below(40)};
    options.scale = scale;
    if (one_in(random_, 8)) options.short_side = std::max(scale.width, scale.height) + random_.below(9);
    if (one_in(random_, 2)) return;
    regions_.resize(to_size(1 + random_.below(4)));
    for (Region& region : regions_) {
      region = {between(random_, -0.4, 1.1) * picture.width, between(random_, -0.4, 1.1) * picture.height,
                between(random_, 0.05, 1.5) * picture.width, between(random_, 0.05, 1.5) * picture.height};
    }
    options.regions = regions_;
  }

  check::Random& random_;
  std::vector<Region> regions_;
};

}  // namespace yuvgpu::test
