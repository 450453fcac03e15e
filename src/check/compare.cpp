#include "check/half_float.hpp"
#include "check/measurement.hpp"
#include "check/prediction.hpp"
#include "colour/curves.hpp"
#include "format/rgb_channels.hpp"

namespace yuvgpu::check {
namespace {

/// The error bounds of docs/colour.md and docs/drawing.md for one conversion.
class ErrorBound {
 public:
  /// The options are resolved.
  ErrorBound(const Options& options, RgbFormat format) : options_(options), format_(format) {}

  /// How far a sample is beyond its bound, in 8-bit codes. It is not positive for a sample that is within it.
  [[nodiscard]] double excess(const Rgba& expected, const Rgba& actual, std::size_t channel) const {
    const double error = error_of(expected[channel], actual[channel]) * visibility(expected, channel);
    const bool is_converted = options_.converts_colour() && channel < 3;
    const double bound = is_converted ? after_colour_stage(expected, channel) : after_matrix(expected[channel]);
    const double allowed = magnified(options_.quality == Quality::display ? std::max(bound, 3.0) : bound);
    if (error <= allowed || !is_converted) return error - allowed;
    return is_within_steep_part(expected, actual, channel) ? 0 : error - allowed;
  }

 private:
  /// What the deeper formats may be off by where more than the matrix was computed.
  static constexpr double scaled_deep = 255.0 / 4096;
  static constexpr double converted_deep = 0.1;

  /// Colour that was weighted by alpha is only as exact as it is visible.
  [[nodiscard]] double visibility(const Rgba& pixel, std::size_t channel) const {
    const bool was_weighted = options_.weighs_by_alpha && options_.scale && channel < 3;
    return was_weighted && options_.opacity > 0 ? pixel[3] / options_.opacity : 1;
  }

  /// Contrast and saturation above 1 magnify every error but that of rounding the result.
  [[nodiscard]] double magnified(double bound) const {
    const double gain = std::max({1.0, std::abs(options_.contrast), std::abs(options_.saturation)});
    const double rounding = bytes_per_pixel(format_) <= 4 ? 0.5 : 0;
    return rounding + (bound - rounding) * gain;
  }

  [[nodiscard]] double after_matrix(double value) const {
    const bool scaled = options_.scale.has_value();
    if (format_ == RgbFormat::rgba16) return scaled ? scaled_deep : 0.6 * 255 / 65535;
    if (format_ != RgbFormat::rgba16f) return scaled ? 0.55 : 0.51;
    return 255 * last_place_of_half(value) + (scaled ? scaled_deep : 255.0 / 65535);
  }

  [[nodiscard]] double after_colour_stage(const Rgba& pixel, std::size_t channel) const {
    if (format_ == RgbFormat::rgba16) return converted_deep;
    if (format_ != RgbFormat::rgba16f) return 0.5 + converted_deep;
    return 255 * last_place_of_half(pixel[channel]) + converted_deep * std::max({1.0, pixel[0], pixel[1], pixel[2]});
  }

  /// A pure power and PQ are infinitely steep at black, so a dark channel is judged by its light instead.
  [[nodiscard]] bool is_within_steep_part(const Rgba& expected, const Rgba& actual, std::size_t channel) const {
    const Transfer curve = options_.to_transfer.value();
    if ((curve != Transfer::bt709 && curve != Transfer::pq) || !(actual[channel] >= 0)) return false;
    const double error_in_nits = std::abs(to_light(actual[channel], curve) - to_light(expected[channel], curve));
    if (curve == Transfer::bt709)
      return error_in_nits <= to_light(16.6 / 255, curve) - to_light(16.0 / 255, curve) &&
             expected[channel] < 16.0 / 255;
    // Whatever is left of the light once the primaries have cancelled it is still rounded to a code.
    const double rounding = to_light(expected[channel] + after_colour_stage(expected, channel) / 255, curve) -
                            to_light(expected[channel], curve);
    return error_in_nits <= rounding + 1e-5 * to_light(std::max({expected[0], expected[1], expected[2]}), curve);
  }

  Options options_;
  RgbFormat format_;
};

/// Calls visit(pixel, expected, actual) for each pixel.
template <class Visit>
void visit_pixels(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, Visit visit) {
  check_result_size(frame, rgb, hypothesis.options);
  const Size size = rgb.size();
  const Prediction prediction(frame, hypothesis, rgb.format());
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      if (const auto expected = prediction.at({x, y})) visit(Point{x, y}, *expected, rgb.at(x, y));
    }
  }
}

Rgba heat(double error, double tolerance) {
  if (error <= tolerance) return {0, 0, tolerance > 0 ? 0.5 * error / tolerance : 0, 1};
  return {1, (error - tolerance) / 16, (error - tolerance - 16) / 48, 1};
}

}  // namespace

void check_result_size(const Frame& frame, const RgbView& rgb, const Options& options) {
  const Size size = output_size(options, frame.layout().size());
  if (rgb.size() == size) return;
  refuse("the RGB picture is {}x{}, and the frame converts to {}x{}", rgb.size().width, rgb.size().height, size.width,
         size.height);
}

std::size_t counted_channels(const Frame& frame, const RgbView& rgb) {
  return info(frame.layout().format()).has_alpha && stores_alpha(rgb.format()) ? 4 : 3;
}

Measurement measure(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance,
                    ErrorMap map) {
  const ErrorBound bound(resolve(hypothesis.options, frame.layout().size()), rgb.format());
  const std::size_t stored = stores_alpha(rgb.format()) ? 4 : 3;
  const std::size_t counted = counted_channels(frame, rgb);
  Measurement found{.comparison = {.worst = {.error = -1}}, .samples = counted * area(rgb.size())};
  if (map == ErrorMap::keep) found.error_map.resize(area(rgb.size()));
  Comparison& result = found.comparison;
  double furthest = 0;
  double largest_in_row = 0;

  const auto note_bad = [&](Point pixel, double error) {
    add_bad(result, {pixel.x, pixel.y, 1, 1});
    if (map == ErrorMap::keep && error > tolerance)
      found.error_map[index_in(rgb.size(), pixel.x, pixel.y)] =
          static_cast<std::uint8_t>(std::min(std::ceil(error), 255.0));
    const bool starts_row = found.worst_in_rows.empty() || found.worst_in_rows.back().y != pixel.y;
    if (!starts_row && error <= largest_in_row) return;
    if (starts_row) found.worst_in_rows.emplace_back();
    found.worst_in_rows.back() = pixel;
    largest_in_row = error;
  };
  visit_pixels(frame, rgb, hypothesis, [&](Point pixel, const Rgba& expected, const Rgba& actual) {
    const std::size_t bad_before = found.bad_samples;
    for (std::size_t c = 0; c < stored; ++c) {
      const double error = error_of(expected[c], actual[c]);
      if (c < counted && error > tolerance) ++found.bad_samples;
      const auto mismatch = [&] {
        return Mismatch{pixel, static_cast<int>(c), 255 * expected[c], 255 * actual[c], error};
      };
      if (c < 3) result.mean_squared_error += error * error;
      if (c < counted && error > result.worst.error) result.worst = mismatch();
      const double beyond = bound.excess(expected, actual, c);
      if (beyond > furthest) {
        furthest = beyond;
        result.broken_promise = mismatch();
      }
    }
    if (found.bad_samples != bad_before) note_bad(pixel, error_of(expected, actual));
  });
  result.mean_squared_error /= 3 * static_cast<double>(area(rgb.size()));
  return found;
}

Comparison compare(const Frame& frame, const RgbView& rgb, const Options& options) {
  return compare_hypothesis(frame, rgb, {options});
}

Comparison compare(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance) {
  return measure(frame, rgb, {options}, tolerance).comparison;
}

Comparison compare_hypothesis(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis) {
  return measure(frame, rgb, hypothesis, 1).comparison;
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
  return heat_map_of(frame, rgb, {options}, tolerance);
}

RgbImage heat_map_of(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance) {
  RgbImage map(RgbFormat::rgb8, rgb.size());
  const std::size_t counted = counted_channels(frame, rgb);
  visit_pixels(frame, rgb, hypothesis, [&](Point pixel, const Rgba& expected, const Rgba& actual) {
    double error = 0;
    for (std::size_t c = 0; c < counted; ++c) error = std::max(error, error_of(expected[c], actual[c]));
    map.set(pixel.x, pixel.y, heat(error, tolerance));
  });
  return map;
}

}  // namespace yuvgpu::check
