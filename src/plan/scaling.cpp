#include "plan/scaling.hpp"

#include <cmath>

#include "colour/scaling.hpp"

namespace yuvgpu::plan {
namespace {

int whole_within(double value, int least, int most) { return static_cast<int>(std::clamp<double>(value, least, most)); }

ScaledAxis scaled_axis(int source_pixels, int result_pixels, double start, double length, bool is_mirrored) {
  const double step = length / result_pixels;
  if (is_mirrored) return {source_pixels, result_pixels, source_pixels - start - length, step, -edge_margin};
  return {source_pixels, result_pixels, start, step, edge_margin};
}

}  // namespace

Span ScaledAxis::inside() const {
  const auto first_from = [&](double edge) {
    return whole_within(std::ceil((edge - start - margin) / step - 0.5), 0, result_pixels);
  };
  return {first_from(0), first_from(source_pixels)};
}

Span ScaledAxis::within(double reach) const {
  const int first = whole_within(std::floor(start + 0.5 * step - reach), 0, source_pixels - 1);
  return {first, whole_within(std::ceil(start + (result_pixels - 0.5) * step + reach), first + 1, source_pixels)};
}

Turn turn_of(const Options& options) {
  const Rotation turn = options.rotation;
  return {.transpose = is_sideways(turn),
          .mirror_x = (turn == Rotation::cw90 || turn == Rotation::cw180) != (options.flip == Flip::horizontal),
          .mirror_y = (turn == Rotation::cw180 || turn == Rotation::cw270) != (options.flip == Flip::vertical)};
}

Scaling scaling_of(const Options& options) {
  const Turn turn = turn_of(options);
  const Rect crop = options.crop.value();
  const Size upright = turn.turned({crop.width, crop.height});
  const Size result = options.scale.value_or(upright);
  const Region region = options.region.value_or(whole_region(upright));
  const ScaledAxis across = scaled_axis(upright.width, result.width, region.x, region.width, turn.mirror_x);
  const ScaledAxis down = scaled_axis(upright.height, result.height, region.y, region.height, turn.mirror_y);
  return turn.transpose ? Scaling{down, across} : Scaling{across, down};
}

}  // namespace yuvgpu::plan
