#include "simd/taps.hpp"

#include <cmath>
#include <numbers>

#include "colour/scaling.hpp"

namespace yuvgpu::simd {
namespace {

double weight_at(Scaler kernel, double distance) {
  const double d = std::abs(distance);
  if (kernel == Scaler::nearest || d == 0) return 1;
  if (d >= kernel_radius(kernel)) return 0;
  if (kernel == Scaler::bilinear) return 1 - d;
  if (kernel == Scaler::bicubic) return d < 1 ? 1 + d * d * (1.5 * d - 2.5) : -0.5 * (d - 1) * (d - 2) * (d - 2);
  const double angle = std::numbers::pi * d;
  return 3 * std::sin(angle) * std::sin(angle / 3) / (angle * angle);
}

Scaler kernel_of(Filter filter) { return filter == Filter::bicubic ? Scaler::bicubic : Scaler::bilinear; }

int floor_of(double value) { return static_cast<int>(std::floor(value)); }

/// The whole numbers that are closer than `reach` to a position.
Interval within(double reach, double position) {
  return {floor_of(position - reach) + 1, -floor_of(-position - reach)};
}

/// Where a scaled axis's results lie in its source, counted from the end that its region counts from.
class Centres {
 public:
  explicit Centres(const ScaledAxis& axis)
      : axis_(axis),
        step_(axis.region_length / axis.result_pixels),
        widening_(axis.antialias ? std::max(step_, 1.0) : 1) {}

  /// Empty if the centre is outside the source.
  [[nodiscard]] Interval sources(int result) const {
    const int nearest = floor_of(centre(result) + edge_margin);
    if (nearest < 0 || nearest >= axis_.source_pixels) return {};
    if (axis_.scaler == Scaler::nearest) return {nearest, nearest + 1};
    const Interval reached = within(kernel_radius(axis_.scaler) * widening_, centre(result) - 0.5);
    return {std::max(reached.begin, 0), std::min(reached.end, axis_.source_pixels)};
  }

  [[nodiscard]] double weight(int result, int source) const {
    return weight_at(axis_.scaler, (source + 0.5 - centre(result)) / widening_);
  }

 private:
  [[nodiscard]] double centre(int result) const { return axis_.region_start + (result + 0.5) * step_; }

  ScaledAxis axis_;
  double step_;
  double widening_;
};

}  // namespace

FixedList<Tap, 4> taps_of_pixel(const ChromaAxis& axis, int pixel, int fields) {
  const int period = axis.block * fields;
  if (axis.filter == Filter::nearest) return {{pixel / period, 1}};
  const double first_sample = pixel % fields * axis.block + axis.siting * (axis.block - 1);
  const double position = (pixel - first_sample) / period;
  if (position == std::floor(position)) return {{floor_of(position), 1}};

  const Scaler kernel = kernel_of(axis.filter);
  const Interval samples = within(kernel_radius(kernel), position);
  FixedList<Tap, 4> taps;
  for (int sample = samples.begin; sample < samples.end; ++sample)
    taps.push_back({sample, weight_at(kernel, sample - position)});
  return taps;
}

// Pixels lie at multiples of an eighth of a sample, where every weight is a whole number of 1024ths.
Widening widening_for(const ChromaAxis& axis) {
  Widening widening{.samples_per_run = Widening::pixels / axis.block, .pairs = axis.filter == Filter::bicubic ? 2 : 1};
  for (int pixel = 0; pixel < Widening::pixels; ++pixel) {
    const FixedList<Tap, 4> taps = taps_of_pixel(axis, pixel);
    for (std::size_t tap = 0; tap < taps.size(); ++tap) {
      const std::size_t lane = 2 * to_size(pixel) + tap % 2;
      const int first_byte = 2 * (widening_lead + taps[tap].offset);
      widening.source[tap / 2][2 * lane] = static_cast<std::uint8_t>(first_byte);
      widening.source[tap / 2][2 * lane + 1] = static_cast<std::uint8_t>(first_byte + 1);
      widening.weights[tap / 2][lane] = static_cast<std::int16_t>(std::lround(taps[tap].weight * Widening::weight_sum));
    }
  }
  return widening;
}

FixedList<Tap, most_pixels_of_sample> taps_of_sample(const ChromaAxis& axis) {
  if (axis.block == 1) return {{0, 1}};
  const bool is_mean = axis.filter == Filter::nearest;
  const Scaler kernel = is_mean ? Scaler::nearest : kernel_of(axis.filter);
  const double position = axis.siting * (axis.block - 1);
  const Interval pixels = is_mean ? Interval{0, axis.block} : within(kernel_radius(kernel) * axis.block, position);
  FixedList<Tap, most_pixels_of_sample> taps;
  for (int pixel = pixels.begin; pixel < pixels.end; ++pixel)
    taps.push_back({pixel, weight_at(kernel, (pixel - position) / axis.block) / axis.block});
  return taps;
}

void ScalingTaps::prepare(const ScaledAxis& axis) {
  if (prepared_for_ == axis) return;
  prepared_for_.reset();
  const Centres centres(axis);
  const auto as_region_counts = [&](int index, int length) { return axis.is_reversed ? length - 1 - index : index; };

  inside_ = {};
  count_ = 1;
  for (int result = 0; result < axis.result_pixels; ++result) {
    const Interval sources = centres.sources(as_region_counts(result, axis.result_pixels));
    if (sources.empty()) continue;
    inside_ = {inside_.empty() ? result : inside_.begin, result + 1};
    count_ = std::max(count_, sources.size());
  }

  first_.resize(inside_.size());
  first_among_used_.resize(inside_.size());
  used_.clear();
  auto& [floats, fixed] = weights_;
  floats.assign(inside_.size() * count_, 0);
  for (std::size_t index = 0; index < inside_.size(); ++index) {
    const int result = as_region_counts(inside_.begin + static_cast<int>(index), axis.result_pixels);
    const Interval sources = centres.sources(result);
    const int lowest = axis.is_reversed ? axis.source_pixels - sources.end : sources.begin;
    first_[index] = std::min(lowest, axis.source_pixels - static_cast<int>(count_));
    const int first_new = used_.empty() ? first_[index] : std::max(first_[index], used_.back() + 1);
    for (int source = first_new; source < first_[index] + static_cast<int>(count_); ++source) used_.push_back(source);
    first_among_used_[index] = static_cast<int>(used_.size() - count_);

    const std::span<float> weights(&floats[index * count_], count_);
    double total = 0;
    for (int source = sources.begin; source < sources.end; ++source) {
      float& weight = weights[to_size(as_region_counts(source, axis.source_pixels) - first_[index])];
      weight = static_cast<float>(centres.weight(result, source));
      total += weight;
    }
    for (float& weight : weights) weight = static_cast<float>(weight / total);
  }
  fixed.resize(floats.size());
  std::ranges::transform(floats, fixed.begin(), [](float weight) {
    return static_cast<Fixed>(std::min(std::lround(weight * 32768), 32767L));
  });
  prepared_for_ = axis;
}

}  // namespace yuvgpu::simd
