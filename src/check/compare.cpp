#include "check/prediction.hpp"

namespace yuvgpu::check {
namespace {

/// In 8-bit codes.
double promised_error(RgbFormat format, bool scaled, double value) {
  constexpr double scaled_deep = 255.0 / 4096;
  if (format == RgbFormat::rgba16) return scaled ? scaled_deep : 0.6 * 255 / 65535;
  if (format != RgbFormat::rgba16f) return scaled ? 0.55 : 0.51;
  const int exponent = std::ilogb(std::max(std::abs(value), 0x1p-14));
  const double last_place = 255 * std::ldexp(1.0, exponent - 10);
  return last_place + (scaled ? scaled_deep : 255.0 / 65535);
}

/// Calls visit(pixel, expected, actual) for each pixel.
template <class Visit>
void visit_pixels(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, Visit visit) {
  const Size size = output_size(hypothesis.options, frame.layout().size());
  if (rgb.size() != size) {
    refuse("the RGB picture is {}x{}, and the frame converts to {}x{}", rgb.size().width, rgb.size().height, size.width,
           size.height);
  }
  const Prediction prediction(frame, hypothesis, rgb.format());
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      if (const auto expected = prediction.at({x, y})) visit(Point{x, y}, *expected, rgb.at(x, y));
    }
  }
}

std::size_t counted_channels(const Frame& frame, const RgbView& rgb) {
  return info(frame.layout().format()).has_alpha && rgb.format() != RgbFormat::rgb8 ? 4 : 3;
}

Rgba heat(double error, double tolerance) {
  if (error <= tolerance) return {0, 0, tolerance > 0 ? 0.5 * error / tolerance : 0, 1};
  return {1, (error - tolerance) / 16, (error - tolerance - 16) / 48, 1};
}

}  // namespace

Comparison compare_within(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance) {
  const bool scaled = resolve(hypothesis.options, frame.layout().size()).scale.has_value();
  const std::size_t stored = rgb.format() == RgbFormat::rgb8 ? 3 : 4;
  const std::size_t counted = counted_channels(frame, rgb);
  Comparison result{.worst = {.error = -1}};
  double furthest = 0;
  visit_pixels(frame, rgb, hypothesis, [&](Point pixel, const Rgba& expected, const Rgba& actual) {
    bool bad = false;
    for (std::size_t c = 0; c < stored; ++c) {
      const double error = error_of(expected[c], actual[c]);
      bad |= c < counted && error > tolerance;
      const auto mismatch = [&] {
        return Mismatch{pixel, static_cast<int>(c), 255 * expected[c], 255 * actual[c], error};
      };
      if (c < 3) result.mean_squared_error += error * error;
      if (c < counted && error > result.worst.error) result.worst = mismatch();
      const double beyond = error - promised_error(rgb.format(), scaled, expected[c]);
      if (beyond > furthest) {
        furthest = beyond;
        result.broken_promise = mismatch();
      }
    }
    if (bad) add_bad(result, {pixel.x, pixel.y, 1, 1});
  });
  result.mean_squared_error /= 3 * static_cast<double>(area(rgb.size()));
  return result;
}

Comparison compare(const Frame& frame, const RgbView& rgb, const Options& options) {
  return compare_hypothesis(frame, rgb, {options});
}

Comparison compare(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance) {
  return compare_within(frame, rgb, {options}, tolerance);
}

Comparison compare_hypothesis(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis) {
  return compare_within(frame, rgb, hypothesis, 1);
}

double psnr(double mean_squared_error) {
  return mean_squared_error > 0 ? 10 * std::log10(255 * 255 / mean_squared_error) : HUGE_VAL;
}

std::string describe(const Mismatch& mismatch) {
  constexpr std::array channels{"red", "green", "blue", "alpha"};
  return fmt::format("{} at {},{} is {:.7g} and should be {:.7g}", channels.at(to_size(mismatch.channel)),
                     mismatch.pixel.x, mismatch.pixel.y, mismatch.actual, mismatch.expected);
}

RgbImage heat_map(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance) {
  RgbImage map(RgbFormat::rgb8, rgb.size());
  const std::size_t counted = counted_channels(frame, rgb);
  visit_pixels(frame, rgb, {options}, [&](Point pixel, const Rgba& expected, const Rgba& actual) {
    double error = 0;
    for (std::size_t c = 0; c < counted; ++c) error = std::max(error, error_of(expected[c], actual[c]));
    map.set(pixel.x, pixel.y, heat(error, tolerance));
  });
  return map;
}

}  // namespace yuvgpu::check
