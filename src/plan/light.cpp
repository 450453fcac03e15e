#include "plan/light.hpp"

#include <cmath>
#include <numbers>

#include "colour/curves.hpp"
#include "colour/primaries.hpp"

namespace yuvgpu::plan {
namespace {

constexpr std::size_t tone_terms = 8;
using Polynomial = std::array<double, tone_terms>;

/// The polynomial that equals a smooth function at the Chebyshev points of -1 to 1, where such a fit is nearly the
/// best.
template <class Function>
Polynomial fit_polynomial(Function function) {
  Polynomial points{};
  Polynomial differences{};
  for (std::size_t i = 0; i < tone_terms; ++i) {
    points[i] = std::cos(std::numbers::pi * static_cast<double>(i) / (tone_terms - 1));
    differences[i] = function(points[i]);
  }
  for (std::size_t order = 1; order < tone_terms; ++order) {
    for (std::size_t i = tone_terms - 1; i >= order; --i)
      differences[i] = (differences[i] - differences[i - 1]) / (points[i] - points[i - order]);
  }

  // This multiplies out Newton's form, from the inside.
  Polynomial terms{};
  for (std::size_t i = tone_terms; i-- > 0;) {
    for (std::size_t power = tone_terms - 1; power > 0; --power)
      terms[power] = terms[power - 1] - points[i] * terms[power];
    terms[0] = differences[i] - points[i] * terms[0];
  }
  return terms;
}

glsl::vec4 as_floats(double x, double y, double z = 0, double w = 0) {
  return {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z), static_cast<float>(w)};
}

void describe_tone_curve(Block& block, double peak_nits) {
  const ToneCurve curve(peak_nits);
  const double high = std::log2(peak_nits / sdr_white);
  // With a peak at SDR white the knee is there too, and the range would be empty.
  const double low = std::min(std::log2(curve.knee_nits() / sdr_white), high - 1e-5);
  const double middle = (high + low) / 2;
  const double half_width = (high - low) / 2;

  const Polynomial terms = fit_polynomial(
      [&](double t) { return std::log2(curve.map(sdr_white * std::exp2(middle + t * half_width)) / sdr_white); });
  block.tone_range = as_floats(1 / half_width, -middle / half_width);
  block.tone_low_terms = as_floats(terms[0], terms[1], terms[2], terms[3]);
  block.tone_high_terms = as_floats(terms[4], terms[5], terms[6], terms[7]);
}

}  // namespace

void finish_pixels(Pass& pass, const Options& options, const Destination& destination) {
  Constants& constants = pass.program.constants;
  constants.makes_grey = destination.is_grey;
  constants.dithers = dithers(options, destination.format);
  constants.rows_go_up = constants.dithers && destination.bottom_up;
  if (!options.converts_colour()) return;

  constants.converts_colour = true;
  constants.transfer = options.transfer;
  constants.to_transfer = options.to_transfer.value();
  constants.converts_primaries = options.primaries != options.to_primaries;
  constants.keeps_light = keeps_light(options, destination.format);
  constants.maps_tones = maps_tones(options, destination.format);

  const auto [red, green, blue] = primaries_matrix(options.primaries.value(), options.to_primaries.value());
  pass.block.to_red = as_floats(red[0], red[1], red[2]);
  pass.block.to_green = as_floats(green[0], green[1], green[2]);
  pass.block.to_blue = as_floats(blue[0], blue[1], blue[2]);
  if (constants.maps_tones) describe_tone_curve(pass.block, options.peak);
}

}  // namespace yuvgpu::plan
