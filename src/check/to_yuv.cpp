#include <cmath>
#include <yuvgpu/check/to_yuv.hpp>
#include <yuvgpu/names.hpp>

#include "check/prediction.hpp"
#include "check/search.hpp"
#include "check/wording.hpp"
#include "colour/standards.hpp"
#include "colour/yuv_options.hpp"
#include "reference/encoder.hpp"

namespace yuvgpu::check {
namespace {

using reference::Encoder;

Encoder encoder_for(const RgbView& rgb, Format format, const Hypothesis& hypothesis) {
  const auto pixel = [&rgb, hypothesis](int x, int y) {
    return with_slips(rgb.at(x, hypothesis.upside_down ? rgb.size().height - 1 - y : y), hypothesis);
  };
  return {pixel, format, rgb.size(), hypothesis.options};
}

/// The channel that they would have computed for this one.
Channel computed_as(Channel stored, const Hypothesis& hypothesis) {
  if (!hypothesis.swapped_uv || !is_chroma(stored)) return stored;
  return stored == Channel::u ? Channel::v : Channel::u;
}

Comparison compare_samples(const RgbView& rgb, const reference::Samples& samples, const Hypothesis& hypothesis,
                           double tolerance) {
  const Storage& storage = storage_of(samples.format);
  const Encoder encoder = encoder_for(rgb, samples.format, hypothesis);
  Comparison result{.worst = {.error = -1}};
  double count = 0;
  for (const Channel channel : all_channels) {
    if (!storage.has(channel)) continue;
    const double promised = storage[channel].depth == 16 ? 0.6 : 0.51;
    const Size block = is_chroma(channel) ? storage.block : Size{1, 1};
    encoder.visit_rows(computed_as(channel, hypothesis), [&](int y, std::span<const double> row) {
      for (int x = 0; to_size(x) < row.size(); ++x, ++count) {
        const double actual = samples.codes[to_size(channel)].at(x, y);
        const Mismatch found{
            {x, y}, static_cast<int>(channel), row[to_size(x)], actual, std::abs(actual - row[to_size(x)])};
        result.mean_squared_error += found.error * found.error;
        if (found.error > result.worst.error) result.worst = found;
        if (found.error > result.broken_promise.value_or(Mismatch{.error = promised}).error)
          result.broken_promise = found;
        const Point corner{x * block.width, y * block.height};
        if (found.error > tolerance)
          add_bad(result, {corner.x, corner.y, std::min(block.width, samples.size.width - corner.x),
                           std::min(block.height, samples.size.height - corner.y)});
      }
    });
  }
  result.mean_squared_error /= count;
  return result;
}

/// Scores hypotheses on the samples of a few hundred blocks.
class Scorer {
 public:
  Scorer(const RgbView& rgb, const reference::Samples& samples) : rgb_(rgb), samples_(samples) {
    constexpr std::size_t most = 400;
    const std::vector<Probe> probes = choose_probes(rgb);
    // The step is odd, to take both kinds of probe.
    for (std::size_t i = 0; i < probes.size(); i += probes.size() / most | 1U) pixels_.push_back(probes[i].pixel);
  }

  void add(const Hypothesis& hypothesis) {
    const Storage& storage = storage_of(samples_.format);
    const Encoder encoder = encoder_for(rgb_, samples_.format, hypothesis);
    double sum = 0;
    for (const Channel channel : {Channel::y, Channel::u, Channel::v}) {
      const Size block = is_chroma(channel) ? storage.block : Size{1, 1};
      for (const Point pixel : storage.has(channel) ? std::span(pixels_) : std::span<Point>()) {
        const Point at{pixel.x / block.width, pixel.y / block.height};
        sum += std::pow(
            encoder.at(computed_as(channel, hypothesis), at.x, at.y) - samples_.codes[to_size(channel)].at(at.x, at.y),
            2);
      }
    }
    candidates.push_back({hypothesis, sum / static_cast<double>(3 * pixels_.size())});
  }

  std::vector<Candidate> candidates;

 private:
  const RgbView& rgb_;
  const reference::Samples& samples_;
  std::vector<Point> pixels_;
};

void try_colours(Scorer& scorer, Hypothesis tried, bool has_chroma) {
  for (const Matrix matrix : matrices(tried.options.matrix, true)) {
    for (const Range range : all<Range>()) {
      if (is_xvycc(matrix) && range == Range::full) continue;
      tried.options.matrix = matrix;
      tried.options.range = range;
      for (unsigned slips = 0; slips < (has_chroma ? 8U : 4U); ++slips) {
        tried.upside_down = (slips & 1U) != 0;
        tried.swapped_red_blue = (slips & 2U) != 0;
        tried.swapped_uv = (slips & 4U) != 0;
        scorer.add(tried);
      }
    }
  }
}

void try_chroma_and_gamma(Scorer& scorer, const Hypothesis& start, Size block) {
  Hypothesis tried = start;
  for (const Options& options : reconstructions(start.options, block)) {
    tried.options = options;
    scorer.add(tried);
  }
  tried = start;
  for (const Gamma gamma : {Gamma::encoded_twice, Gamma::decoded}) {
    tried.gamma = gamma;
    scorer.add(tried);
  }
}

}  // namespace

Comparison compare_yuv(const RgbView& rgb, const Frame& frame, const Options& options, double tolerance) {
  return compare_samples(rgb, {frame, Field::none}, {resolve_for_yuv(options, rgb.size(), frame.layout())}, tolerance);
}

Diagnosis diagnose_yuv(const RgbView& rgb, const Frame& frame, const Options& options, double tolerance) {
  if (std::isnan(tolerance) || tolerance < 0) refuse("the tolerance is {}; it must be 0 or more", tolerance);
  const Hypothesis asked{resolve_for_yuv(options, rgb.size(), frame.layout())};
  const reference::Samples samples(frame, Field::none);
  const Size block = info(samples.format).chroma_block;
  Diagnosis result{.comparison = compare_samples(rgb, samples, asked, tolerance), .best = asked};
  result.best_comparison = result.comparison;
  if (result.comparison.broken_promise) {
    // The colours and the placing of chroma hardly affect each other, so they are searched in turn.
    Scorer scorer(rgb, samples);
    try_chroma_and_gamma(scorer, asked, block);
    for (int round = 0; round < 2; ++round) {
      try_colours(scorer, simplest_best(scorer.candidates, asked), area(block) != 0);
      try_chroma_and_gamma(scorer, simplest_best(scorer.candidates, asked), block);
    }
    result.best = simplest_best(scorer.candidates, asked);
    result.best_comparison = compare_samples(rgb, samples, result.best, tolerance);
    result.undecided = undecided_aspects(scorer.candidates, result.best);
  }
  judge(result, samples.format, tolerance);
  result.explanation = explain(result, asked.options, tolerance);
  return result;
}

std::string describe_yuv(const Mismatch& mismatch) {
  constexpr std::array channels{"Y", "U", "V", "alpha"};
  return fmt::format("{} at {},{} is {:.7g} and should be {:.7g}", channels.at(to_size(mismatch.channel)),
                     mismatch.pixel.x, mismatch.pixel.y, mismatch.actual, mismatch.expected);
}

}  // namespace yuvgpu::check
