#include "reference/encoding.hpp"

#include <cmath>

#include "colour/standards.hpp"

namespace yuvgpu::reference {
namespace {

// The straight part of the curve continues below zero.
double encode(double light) {
  return light < bt709_beta ? 4.5 * light : bt709_alpha * std::pow(light, 0.45) - (bt709_alpha - 1);
}

double linearise(double signal) {
  return signal < 4.5 * bt709_beta ? signal / 4.5 : std::pow((signal + bt709_alpha - 1) / bt709_alpha, 1 / 0.45);
}

/// Chroma is a colour difference, divided by twice the furthest that this difference reaches on its side of zero.
double difference_scale(double difference, double weight, Matrix matrix) {
  if (matrix != Matrix::bt2020_cl) return 2 * (1 - weight);
  return 2 * (difference <= 0 ? encode(1 - weight) : 1 - encode(weight));
}

}  // namespace

CodeRange luma_codes(int depth, Range range) {
  const double k = std::ldexp(1.0, depth - 8);
  return range == Range::limited ? CodeRange{16 * k, 219 * k} : CodeRange{0, 256 * k - 1};
}

CodeRange chroma_codes(int depth, Range range, Matrix matrix) {
  if (matrix == Matrix::rgb) return luma_codes(depth, range);
  const double k = std::ldexp(1.0, depth - 8);
  return {128 * k, range == Range::limited ? limited_chroma_span(matrix) * k : 256 * k - 1};
}

Triple adjusted(const Triple& yuv, const Adjustments& how, const Encoding& encoding) {
  // This is (Y - 0.5) * contrast + 0.5 + brightness, in a form that leaves Y exactly as it is unless that is asked for.
  const auto adjusted_luma = [&](double y) { return y * how.contrast + (0.5 * (1 - how.contrast) + how.brightness); };
  if (encoding.matrix != Matrix::rgb) return {adjusted_luma(yuv[0]), yuv[1] * how.saturation, yuv[2] * how.saturation};
  const auto [g, b, r] = yuv;
  const double luma = encoding.weights.red * r + encoding.weights.green() * g + encoding.weights.blue * b;
  const double shift = adjusted_luma(luma) - luma * how.saturation;
  return {g * how.saturation + shift, b * how.saturation + shift, r * how.saturation + shift};
}

Triple to_rgb(const Triple& yuv, const Encoding& encoding) {
  const auto [matrix, k] = encoding;
  const auto [y, u, v] = yuv;
  if (matrix == Matrix::rgb) return {v, y, u};
  if (matrix == Matrix::ycgco) return {y - u + v, y + u, y - u - v};
  const double r = y + v * difference_scale(v, k.red, matrix);
  const double b = y + u * difference_scale(u, k.blue, matrix);
  if (matrix != Matrix::bt2020_cl) return {r, (y - k.red * r - k.blue * b) / k.green(), b};
  return {r, encode((linearise(y) - k.red * linearise(r) - k.blue * linearise(b)) / k.green()), b};
}

Triple to_yuv(const Triple& rgb, const Encoding& encoding) {
  const auto [matrix, k] = encoding;
  const auto [r, g, b] = rgb;
  if (matrix == Matrix::rgb) return {g, b, r};
  if (matrix == Matrix::ycgco) return {g / 2 + (r + b) / 4, g / 2 - (r + b) / 4, (r - b) / 2};
  const double y = matrix == Matrix::bt2020_cl
                       ? encode(k.red * linearise(r) + k.green() * linearise(g) + k.blue * linearise(b))
                       : k.red * r + k.green() * g + k.blue * b;
  return {y, (b - y) / difference_scale(b - y, k.blue, matrix), (r - y) / difference_scale(r - y, k.red, matrix)};
}

}  // namespace yuvgpu::reference
