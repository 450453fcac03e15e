#include "check/prediction.hpp"

#include "check/other_scalers.hpp"
#include "format/rectangles.hpp"
#include "reference/deinterlace.hpp"

namespace yuvgpu::check {
namespace {

reference::Samples samples_for(const Frame& frame, const Options& options, reference::Work work) {
  if (options.deinterlace != Deinterlace::off) return reference::read_samples(frame, options);
  return {frame, options.field, work};
}

reference::Deviations deviations_of(const Hypothesis& hypothesis) {
  reference::Deviations deviations{.chroma_offset = {hypothesis.chroma_right, hypothesis.chroma_down},
                                   .vertical_filter = hypothesis.vertical_filter,
                                   .swaps_uv = hypothesis.swapped_uv,
                                   .clamps_luma = hypothesis.clamps_luma};
  if (const OtherScaler scaler = hypothesis.other_scaler; scaler != OtherScaler::none)
    deviations.scaling_taps = [scaler](const reference::ScaledAxis& axis) { return taps_of(scaler, axis); };
  return deviations;
}

}  // namespace

double with_wrong_curve(double value, const Hypothesis& hypothesis) {
  if (hypothesis.levels == Levels::squeezed) value = (16 + 219 * value) / 255;
  if (hypothesis.levels == Levels::stretched) value = std::clamp((255 * value - 16) / 219, 0.0, 1.0);
  if (hypothesis.gamma == Gamma::encoded_twice)
    return value <= 0.0031308 ? 12.92 * value : 1.055 * std::pow(value, 1 / 2.4) - 0.055;
  if (hypothesis.gamma == Gamma::decoded)
    return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
  return value;
}

Rect Movement::kept() const {
  const Point a = to_ours({0, 0});
  const Point b = to_ours({size_.width - 1, size_.height - 1});
  const Rect theirs{std::min(a.x, b.x), std::min(a.y, b.y), std::abs(a.x - b.x) + 1, std::abs(a.y - b.y) + 1};
  return intersection(theirs, {0, 0, size_.width, size_.height});
}

Prediction::Prediction(const Frame& frame, const Hypothesis& hypothesis, RgbFormat target, reference::Work work)
    : hypothesis_(hypothesis),
      samples_(samples_for(frame, hypothesis.options, work)),
      result_(samples_, hypothesis.options, target, deviations_of(hypothesis)),
      movement_(hypothesis, result_.size()) {
  if (hypothesis.transposed && result_.size().width != result_.size().height)
    refuse("only a square picture can be transposed");
}

}  // namespace yuvgpu::check
