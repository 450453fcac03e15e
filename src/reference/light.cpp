#include "reference/light.hpp"

#include <algorithm>
#include <cmath>

#include "format/rgb_channels.hpp"

namespace yuvgpu::reference {
namespace {

using Light = std::array<double, 3>;

Light display_light(const Rgba& signal, Transfer transfer) {
  Light light{};
  for (std::size_t c = 0; c < 3; ++c) light[c] = to_light(std::clamp(signal[c], 0.0, 1.0), transfer);
  if (transfer != Transfer::hlg) return light;

  // This is BT.2100's OOTF.
  constexpr double system_gamma = 1.2;
  const LumaWeights k = luma_weights(Matrix::bt2020);
  const double luminance = k.red * light[0] + k.green() * light[1] + k.blue * light[2];
  for (double& channel : light) channel *= hlg_white * std::pow(luminance, system_gamma - 1);
  return light;
}

/// The 8x8 Bayer matrix, as offsets from -0.5 to 0.5.
double dither_offset(Point pixel) {
  constexpr std::array<std::array<int, 2>, 2> smallest{{{0, 2}, {3, 1}}};
  int rank = 0;
  for (int size = 1; size < 8; size *= 2)
    rank =
        4 * rank + smallest[static_cast<std::size_t>(pixel.y / size % 2)][static_cast<std::size_t>(pixel.x / size % 2)];
  return (rank + 0.5) / 64 - 0.5;
}

}  // namespace

ColourStage::ColourStage(const Options& options, RgbFormat target)
    : from_(options.transfer),
      to_(options.to_transfer),
      primaries_(primaries_matrix(options.primaries.value(), options.to_primaries.value_or(options.primaries.value()))),
      keeps_light_(keeps_light(options, target)),
      makes_grey_(target == RgbFormat::grey8),
      dithers_(dithers(options, target)) {
  if (maps_tones(options, target)) tone_curve_.emplace(options.peak);
}

void ColourStage::convert(Rgba& colour) const {
  const Light source = display_light(colour, from_);
  Light light{};
  for (std::size_t c = 0; c < 3; ++c) {
    light[c] = primaries_[c][0] * source[0] + primaries_[c][1] * source[1] + primaries_[c][2] * source[2];
    if (!keeps_light_) light[c] = std::max(light[c], 0.0);
  }
  const double largest = std::ranges::max(light);
  const double gain = tone_curve_ && largest > 0 ? tone_curve_->map(largest) / largest : 1;
  for (std::size_t c = 0; c < 3; ++c)
    colour[c] = keeps_light_ ? light[c] / sdr_white : std::min(to_signal(gain * light[c], to_.value()), 1.0);
}

Rgba ColourStage::apply(Rgba colour, Point pixel) const {
  if (to_) convert(colour);
  if (makes_grey_) std::fill_n(colour.begin(), 3, grey_of(colour));
  for (std::size_t c = 0; c < 3 && dithers_; ++c)
    colour[c] = std::clamp(colour[c] + dither_offset(pixel) / 255, 0.0, 1.0);
  return colour;
}

}  // namespace yuvgpu::reference
