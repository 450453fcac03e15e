#include "plan/scaling.hpp"

#include <cmath>

#include "colour/scaling.hpp"

namespace yuvgpu::plan {
namespace {

int whole_within(double value, int least, int most) { return static_cast<int>(std::clamp<double>(value, least, most)); }

double widening_of(const ScaledAxis& axis, const Options& options) {
  return options.antialias ? std::max(axis.step, 1.0) : 1;
}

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

double reach_of(const ScaledAxis& axis, const Options& options) {
  return kernel_radius(options.scaler) * widening_of(axis, options);
}

void describe_centres(Block& block, std::size_t index, const ScaledAxis& axis, int skipped, const Options& options) {
  double first_centre = axis.start + 0.5 * axis.step - skipped;
  if (options.scaler == Scaler::nearest) first_centre += axis.margin;
  const double step_pixels = std::floor(axis.step);
  const double step_fractions = std::floor(std::ldexp(axis.step - step_pixels, glsl::STEP_FRACTION_BITS));
  const double step_rest = axis.step - step_pixels - std::ldexp(step_fractions, -glsl::STEP_FRACTION_BITS);
  block.centre_pixels[index] = static_cast<int>(std::floor(first_centre));
  block.centre_pixels[2 + index] = static_cast<int>(step_pixels);
  block.centre_rests[index] = static_cast<float>(first_centre - std::floor(first_centre));
  block.centre_rests[2 + index] = static_cast<float>(step_rest);
  block.step_fractions[index] = static_cast<int>(step_fractions);
  block.kernel_widths[index] = static_cast<float>(reach_of(axis, options));
  block.kernel_widths[2 + index] = static_cast<float>(1 / widening_of(axis, options));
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
