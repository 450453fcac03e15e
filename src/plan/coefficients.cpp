#include "plan/coefficients.hpp"

#include <cmath>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>
#include <glm/vec4.hpp>

#include "colour/primaries.hpp"

namespace yuvgpu::plan {
namespace {

/// The entries of the inverse of the encoding matrix that are neither 0 nor 1.
glm::dvec4 matrix_gains(const LumaWeights& k) {
  const glm::dvec3 luma(k.red, k.green(), k.blue);
  const glm::dvec3 u = (glm::dvec3(0, 0, 1) - luma) * (0.5 / (1 - k.blue));
  const glm::dvec3 v = (glm::dvec3(1, 0, 0) - luma) * (0.5 / (1 - k.red));
  const glm::dmat3 to_rgb = glm::inverse(glm::transpose(glm::dmat3(luma, u, v)));
  return {to_rgb[2].r, to_rgb[1].g, to_rgb[2].g, to_rgb[1].b};
}

/// Twice the extents of R' - Y' and B' - Y', below zero and above.
glm::dvec4 constant_luminance_gains(const LumaWeights& k) {
  const auto below = [](double weight) { return 1 - bt709_alpha * (1 - std::pow(1 - weight, 0.45)); };
  const auto above = [](double weight) { return bt709_alpha * (1 - std::pow(weight, 0.45)); };
  return 2.0 * glm::dvec4(below(k.red), above(k.red), below(k.blue), above(k.blue));
}

/// Folds brightness, contrast and saturation into the numbers that normalise codes, so that they cost a shader nothing.
void adjust(Coefficients& numbers, const Options& options) {
  // Luma is (code - zero) * scale, which can only be constant in the limit. This moves it by far less than a 16-bit
  // code.
  constexpr double least_contrast = 1e-8;
  const double contrast = std::abs(options.contrast) < least_contrast ? least_contrast : options.contrast;
  const double offset = 0.5 * (1 - contrast) + options.brightness;
  const double luma_scale = numbers.scale[0] * contrast;
  numbers.zero[0] = static_cast<float>(numbers.zero[0] - offset / luma_scale);
  numbers.scale = {static_cast<float>(luma_scale), static_cast<float>(numbers.scale[1] * options.saturation),
                   static_cast<float>(numbers.scale[2] * options.saturation)};
}

/// Contrast and saturation act on luma and on the rest of each colour, which RGB does not store apart.
glm::dvec4 rgb_adjustments(const Options& options) {
  return {options.saturation, options.contrast - options.saturation, 0.5 * (1 - options.contrast) + options.brightness,
          0};
}

int kind_of(Matrix matrix) {
  switch (matrix) {
    case Matrix::bt2020_cl: return glsl::YUVGPU_CONSTANT_LUMINANCE;
    case Matrix::ycgco: return glsl::YUVGPU_YCGCO;
    case Matrix::rgb: return glsl::YUVGPU_GBR;
    default: return glsl::YUVGPU_COLOUR_DIFFERENCES;
  }
}

glm::dvec4 gains_of(const Options& options) {
  if (options.matrix == Matrix::rgb) return rgb_adjustments(options);
  const LumaWeights k = luma_weights(options);
  return options.matrix == Matrix::bt2020_cl ? constant_luminance_gains(k) : matrix_gains(k);
}

}  // namespace

Coefficients coefficients(const Storage& storage, Options options) {
  options.matrix = matrix_for_channels(options.matrix, storage.has(Channel::u));
  Coefficients result{.matrix_kind = kind_of(options.matrix)};
  const bool full = options.range == Range::full;
  const bool is_rgb = options.matrix == Matrix::rgb;
  for (const Channel channel : {Channel::y, Channel::u, Channel::v}) {
    const double codes = storage.has(channel) ? 1 << storage[channel].depth : 256;
    const double black = full ? 0 : codes / 16;
    const int limited_span = is_chroma(channel) ? limited_chroma_span(options.matrix) : 219;
    const double steps = full ? codes - 1 : codes * limited_span / 256;
    result.zero[to_size(channel)] = static_cast<float>(is_chroma(channel) && !is_rgb ? codes / 2 : black);
    result.scale[to_size(channel)] = static_cast<float>(1 / steps);
  }
  if (!is_rgb) adjust(result, options);
  const SitingFraction siting = siting_fraction(options.siting);
  result.phase = {static_cast<float>(siting.x * (storage.block.width - 1)),
                  static_cast<float>(siting.y * (storage.block.height - 1))};

  const glm::vec4 gains(gains_of(options));
  result.gains = {gains.x, gains.y, gains.z, gains.w};
  return result;
}

}  // namespace yuvgpu::plan
