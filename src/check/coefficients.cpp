#include "check/coefficients.hpp"

#include <glm/mat4x4.hpp>
#include <glm/matrix.hpp>

#include "base/text.hpp"

namespace yuvgpu::check {
namespace {

/// The terms that an error is fitted to: 1, Y, U and V.
using Terms = glm::dvec4;

struct Observation {
  Terms terms;
  std::array<double, 3> errors;  ///< In 8-bit codes.
};

/// Pixels that may have been clamped are left out.
std::vector<Observation> observations_in(std::span<const ProbedPixel> pixels, const LumaWeights& k) {
  const auto is_inside = [](const Rgba& colour) {
    return std::all_of(colour.begin(), colour.begin() + 3, [](double value) { return value > 0.01 && value < 0.99; });
  };
  std::vector<Observation> found;
  for (const auto& [expected, actual, is_shown] : pixels) {
    if (!is_shown || !is_inside(expected) || !is_inside(actual)) continue;
    const double y = k.red * expected[0] + k.green() * expected[1] + k.blue * expected[2];
    found.push_back(
        {{1, y - 0.5, (expected[2] - y) / (2 - 2 * k.blue), (expected[0] - y) / (2 - 2 * k.red)},
         {255 * (actual[0] - expected[0]), 255 * (actual[1] - expected[1]), 255 * (actual[2] - expected[2])}});
  }
  return found;
}

/// By least squares. A term that the picture does not vary in gets no weight.
Terms fitted(const std::vector<Observation>& observations, std::size_t channel) {
  constexpr double damping = 1e-6;
  glm::dmat4 products(damping * static_cast<double>(observations.size()));
  Terms sums(0);
  for (const Observation& one : observations) {
    products += glm::outerProduct(one.terms, one.terms);
    sums += one.terms * one.errors[channel];
  }
  return glm::inverse(products) * sums;
}

/// "blue has too little of U". Empty if no term moves the channel by much.
std::string in_words(const std::vector<Observation>& observations, std::size_t channel, const Terms& fit) {
  constexpr std::array channels{"red", "green", "blue"};
  constexpr std::array terms{"", "Y", "U", "V"};
  int largest_term = 0;
  double largest = 0;
  for (const Observation& one : observations) {
    for (int term = 0; term < Terms::length(); ++term) {
      const double error = std::abs(fit[term] * one.terms[term]);
      if (error > largest) std::tie(largest, largest_term) = std::pair(error, term);
    }
  }
  constexpr double beyond_coarse_arithmetic = 2.5;
  if (largest < beyond_coarse_arithmetic) return "";
  if (largest_term == 0)
    return fmt::format("{} is {:.0f} codes too {}", channels[channel], largest, fit[0] > 0 ? "high" : "low");
  return fmt::format("the gain of {} in {} is off by {:+.2f}", terms[to_size(largest_term)], channels[channel],
                     fit[largest_term] / 255);
}

}  // namespace

std::optional<Cause> find_wrong_coefficients(std::span<const ProbedPixel> pixels, const LumaWeights& weights) {
  constexpr std::size_t least_observations = 40;
  const std::vector<Observation> observations = observations_in(pixels, weights);
  if (observations.size() < least_observations) return std::nullopt;
  double before = 0;
  double after = 0;
  std::string details;
  for (std::size_t channel = 0; channel < 3; ++channel) {
    const Terms fit = fitted(observations, channel);
    for (const Observation& one : observations) {
      before += std::pow(one.errors[channel], 2);
      after += std::pow(one.errors[channel] - glm::dot(fit, one.terms), 2);
    }
    if (const std::string words = in_words(observations, channel, fit); !words.empty()) append_item(details, words);
  }
  constexpr double most_left = 1.5;  // The mean square of coarse arithmetic.
  const bool fits = after < before / 3 && after < most_left * 3 * static_cast<double>(observations.size());
  if (!fits || details.empty()) return std::nullopt;
  return Cause{"coefficients", "",
               fmt::format("the colours are mixed in other proportions, as by a wrong coefficient, a picture control "
                           "or other primaries ({})",
                           details)};
}

}  // namespace yuvgpu::check
