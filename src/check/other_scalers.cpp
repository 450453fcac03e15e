#include "check/other_scalers.hpp"

#include <cmath>
#include <numbers>

#include "base/numbers.hpp"
#include "colour/scaling.hpp"

namespace yuvgpu::check {
namespace {

double sharp_cubic(double distance) {
  constexpr double a = -0.75;
  if (distance < 1) return ((a + 2) * distance - (a + 3)) * distance * distance + 1;
  return a * (distance - 1) * (distance - 2) * (distance - 2);
}

double four_lobes(double distance) {
  const double angle = std::numbers::pi * distance;
  return distance < 1e-9 ? 1 : 4 * std::sin(angle) * std::sin(angle / 4) / (angle * angle);
}

/// `weight` takes the distance of a source pixel's centre, which is at most `reach`.
template <class Weight>
reference::Taps taps_within(double reach, double centre, int source_pixels, const Weight& weight) {
  const int first = static_cast<int>(std::ceil(centre - 0.5 - reach));
  const int last = static_cast<int>(std::floor(centre - 0.5 + reach));
  const auto inside = [&](int pixel) { return std::clamp(pixel, 0, source_pixels - 1); };
  reference::Taps taps{inside(first), std::vector<double>(to_size(inside(last) - inside(first) + 1))};
  double total = 0;
  for (int pixel = first; pixel <= last; ++pixel) {
    const double share = weight(std::abs(pixel + 0.5 - centre));
    taps.weights[to_size(inside(pixel) - taps.first)] += share;
    total += share;
  }
  for (double& share : taps.weights) share /= total;
  return taps;
}

reference::Taps taps_of_result(OtherScaler scaler, const reference::ScaledAxis& axis, int result) {
  const double step = axis.region_length / axis.result_pixels;
  const double centre = axis.region_start + (result + 0.5) * step;
  const int pixels = axis.source_pixels;
  if (centre < 0 || centre >= pixels) return {};
  switch (scaler) {
    case OtherScaler::area: {
      const double reach = (step + 1) / 2;
      const auto overlap = [&](double distance) { return std::min({reach - distance, step, 1.0}); };
      return taps_within(reach, centre, pixels, overlap);
    }
    case OtherScaler::sharp_bicubic: return taps_within(2, centre, pixels, sharp_cubic);
    case OtherScaler::lanczos4: return taps_within(4, centre, pixels, four_lobes);
    case OtherScaler::corner_nearest: return {std::max(static_cast<int>(centre - step / 2 + edge_margin), 0), {1}};
    case OtherScaler::corners_aligned: {
      const double aligned_step = (axis.region_length - 1) / std::max(axis.result_pixels - 1, 1);
      const double aligned = axis.region_start + 0.5 + result * aligned_step;
      return taps_within(1, aligned, pixels, [](double distance) { return 1 - distance; });
    }
    default: refuse("{} is not one of the other scalers", static_cast<int>(scaler));
  }
}

}  // namespace

std::vector<reference::Taps> taps_of(OtherScaler scaler, const reference::ScaledAxis& axis) {
  std::vector<reference::Taps> taps(to_size(axis.result_pixels));
  for (int result = 0; result < axis.result_pixels; ++result)
    taps[to_size(result)] = taps_of_result(scaler, axis, result);
  return taps;
}

}  // namespace yuvgpu::check
