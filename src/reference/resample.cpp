#include "reference/resample.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "colour/scaling.hpp"

namespace yuvgpu::reference {
namespace {

double sinc(double x) { return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x); }

double kernel(Scaler scaler, double distance) {
  if (distance >= kernel_radius(scaler)) return 0;
  if (scaler == Scaler::bilinear) return 1 - distance;
  if (scaler == Scaler::lanczos) return sinc(distance) * sinc(distance / 3);
  const double square = distance * distance;
  const double cube = square * distance;
  if (distance < 1) return 1.5 * cube - 2.5 * square + 1;
  return -0.5 * cube + 2.5 * square - 4 * distance + 2;
}

Taps taps_around(double centre, int source_pixels, Scaler scaler, double widening) {
  const double pixel_at_centre = std::floor(centre + edge_margin);
  if (pixel_at_centre < 0 || pixel_at_centre >= source_pixels) return {};
  if (scaler == Scaler::nearest) return {static_cast<int>(pixel_at_centre), {1}};

  const double reach = kernel_radius(scaler) * widening;
  const int last = std::min(static_cast<int>(std::floor(centre - 0.5 + reach)), source_pixels - 1);
  Taps taps{std::max(static_cast<int>(std::ceil(centre - 0.5 - reach)), 0)};
  double total = 0;
  for (int tap = taps.first; tap <= last; ++tap)
    total += taps.weights.emplace_back(kernel(scaler, std::abs(tap + 0.5 - centre) / widening));
  for (double& weight : taps.weights) weight /= total;
  return taps;
}

}  // namespace

std::vector<Taps> scaling_taps(const ScaledAxis& axis, Scaler scaler, bool antialias) {
  const double step = axis.region_length / axis.result_pixels;
  const double widening = antialias ? std::max(step, 1.0) : 1;
  std::vector<Taps> taps;
  taps.reserve(static_cast<std::size_t>(axis.result_pixels));
  for (int i = 0; i < axis.result_pixels; ++i)
    taps.push_back(taps_around(axis.region_start + (i + 0.5) * step, axis.source_pixels, scaler, widening));
  return taps;
}

}  // namespace yuvgpu::reference
