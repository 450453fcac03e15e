#include "check/evidence.hpp"

#include <cmath>
#include <utility>

namespace yuvgpu::check {
namespace {

/// The most that errors of 0.6 in red, green and blue can give.
constexpr float most_of_rounding = 1.4F;

bool is_shown(const SplitError& error) { return error.luma >= 0; }

/// The total error that this share of the pixels stay within.
float quantile_of(const SplitErrors& errors, double share) {
  std::vector<float> totals;
  for (const SplitError& error : errors) {
    if (is_shown(error)) totals.push_back(error.total());
  }
  if (totals.empty()) return HUGE_VALF;
  const auto place = totals.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(totals.size() - 1));
  std::ranges::nth_element(totals, place);
  return *place;
}

}  // namespace

double loss_of(const SplitErrors& errors) {
  // Errors below these hardly count. Multiplying several before each logarithm saves most of the time.
  constexpr double per_small_luma = 1 / 0.25;
  constexpr double per_small_chroma = 1 / 0.5;
  double sum = 0;
  double product = 1;
  int count = 0;
  for (const SplitError& error : errors) {
    if (!is_shown(error)) continue;
    product *= (1 + error.luma * per_small_luma) * (1 + error.chroma * per_small_chroma);
    if (++count % 16 == 0) sum += std::log(std::exchange(product, 1));
  }
  return count > 0 ? (sum + std::log(product)) / count : HUGE_VAL;
}

double mean_squared_error_of(const SplitErrors& errors) {
  double sum = 0;
  double count = 0;
  for (const SplitError& error : errors) {
    if (!is_shown(error)) continue;
    sum += error.total();
    ++count;
  }
  return count > 0 ? sum / count : HUGE_VAL;
}

bool is_only_rounding(const SplitErrors& errors) {
  constexpr double most_on_average = 0.2;
  return quantile_of(errors, 1) <= most_of_rounding && mean_squared_error_of(errors) <= most_on_average;
}

bool is_mostly_rounding(const SplitErrors& errors) {
  constexpr float usual_for_most = 0.3F;
  return quantile_of(errors, 0.75) <= usual_for_most;
}

bool is_mostly_small(const SplitErrors& errors) {
  constexpr float usual_for_most = 3;
  return quantile_of(errors, 0.75) <= usual_for_most;
}

bool are_mostly_in_chroma(const SplitErrors& errors) {
  SplitErrors in_luma = errors;
  for (SplitError& error : in_luma) error.chroma = 0;
  return is_mostly_small(in_luma) || mean_squared_error_of(in_luma) < mean_squared_error_of(errors) / 5;
}

double advantage(const SplitErrors& of_better, const SplitErrors& of_other) {
  const float far = std::max(16.0F, 50 * quantile_of(of_better, 0.4));
  std::array<double, 2> left{};
  std::array<double, 2> other{};
  double count = 0;
  for (std::size_t index = 0; index < of_better.size(); ++index) {
    const SplitError& a = of_better[index];
    const SplitError& b = of_other[index];
    if (!is_shown(a) || !is_shown(b) || std::min(a.total(), b.total()) > far) continue;
    left = {left[0] + a.luma, left[1] + a.chroma};
    other = {other[0] + b.luma, other[1] + b.chroma};
    ++count;
  }
  if (count == 0) return 0;

  // Rounding always leaves this much, except by chance.
  constexpr std::array least_left{0.04, 0.08};
  std::array<double, 2> ratios{};
  for (std::size_t part = 0; part < 2; ++part)
    ratios[part] = (other[part] - left[part]) / std::max(left[part], count * least_left[part]);
  const auto [weaker, stronger] = std::ranges::minmax(ratios);
  const bool makes_other_part_worse = weaker < -0.5;
  return makes_other_part_worse ? weaker : stronger;
}

}  // namespace yuvgpu::check
