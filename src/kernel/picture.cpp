#include "kernel/picture.hpp"

#include <bit>
#include <cmath>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>
#include <glm/vec4.hpp>

#include "core/colour.hpp"

namespace yuvgpu::kernel {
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

std::int32_t float_word(double value) { return std::bit_cast<std::int32_t>(static_cast<float>(value)); }

}  // namespace

void picture_words(const Storage& storage, Size size, const Options& options, std::span<std::int32_t, 16> words) {
  const bool full = options.range == Range::full;
  for (const Channel channel : {Channel::y, Channel::u, Channel::v}) {
    const double codes = storage.has(channel) ? 1 << storage[channel].depth : 256;
    const double black = full ? 0 : codes / 16;
    const double steps = full ? codes - 1 : codes * (is_chroma(channel) ? 224 : 219) / 256;
    words[to_size(channel)] = float_word(is_chroma(channel) ? codes / 2 : black);
    words[4 + to_size(channel)] = float_word(1 / steps);
  }
  const SitingFraction siting = siting_fraction(options.siting);
  words[3] = float_word(siting.x * (storage.block.width - 1));
  words[7] = float_word(siting.y * (storage.block.height - 1));

  const LumaWeights k = luma_weights(options.matrix);
  const glm::dvec4 gains = options.matrix == Matrix::bt2020_cl ? constant_luminance_gains(k) : matrix_gains(k);
  for (int i = 0; i < 4; ++i) words[8 + to_size(i)] = float_word(gains[i]);
  words[12] = float_word(k.red);
  words[13] = float_word(k.blue);
  words[14] = size.width;
  words[15] = size.height;
}

}  // namespace yuvgpu::kernel
