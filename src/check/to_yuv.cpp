#include <cmath>
#include <yuvgpu/check/to_yuv.hpp>
#include <yuvgpu/names.hpp>

#include "check/diagnosis.hpp"
#include "check/prediction.hpp"
#include "check/search.hpp"
#include "check/wording.hpp"
#include "check/yuv_variants.hpp"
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

struct Candidate {
  Hypothesis hypothesis;
  double mean_squared_error = 0;  ///< On a sample of the pixels.
};

/// Rounding alone gives a mean squared error of 1/12, so far smaller differences tell nothing.
bool as_good(double error, double best) { return error <= 1.02 * best + 0.005; }

/// The candidate with the least squared error; of equals, the one that changes least.
Candidate simplest_best(const std::vector<Candidate>& candidates, const Hypothesis& asked) {
  const double least = std::ranges::min(candidates, {}, &Candidate::mean_squared_error).mean_squared_error;
  return std::ranges::min(candidates, {}, [&](const Candidate& candidate) {
    const bool good = as_good(candidate.mean_squared_error, least);
    return std::tuple(!good, differences(candidate.hypothesis, asked).count(), candidate.mean_squared_error);
  });
}

/// The aspects in which another candidate is as good as the best.
Aspects undecided_aspects(const std::vector<Candidate>& candidates, const Candidate& best) {
  Aspects open;
  for (const Candidate& candidate : candidates) {
    const Aspects changed = differences(candidate.hypothesis, best.hypothesis);
    if (changed.count() == 1 && as_good(candidate.mean_squared_error, best.mean_squared_error)) open |= changed;
  }
  return open;
}

/// Scores hypotheses on the samples of a few hundred blocks.
class Scorer {
 public:
  Scorer(const RgbView& rgb, const reference::Samples& samples)
      : rgb_(rgb), samples_(samples), pixels_(choose_probes(rgb, 400)) {}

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

void try_chroma_and_gamma(Scorer& scorer, const Hypothesis& start, const VariantMaker& variants) {
  scorer.add(start);
  for (const Hypothesis& variant : variants.reconstructions(start)) scorer.add(variant);
  Hypothesis tried = start;
  for (const Gamma gamma : {Gamma::encoded_twice, Gamma::decoded}) {
    tried.gamma = gamma;
    scorer.add(tried);
  }
}

void judge(Diagnosis& diagnosis, const Hypothesis& asked, double tolerance) {
  const std::vector<Cause> causes = causes_in(diagnosis.best, asked);
  const double before = diagnosis.comparison.worst.error;
  const double after = diagnosis.best_comparison.worst.error;
  const bool is_close = after <= tolerance || (after <= tolerance + coarse_arithmetic && after < before / 2);
  if (before <= tolerance) {
    diagnosis.verdict = Verdict::agrees;
    diagnosis.explanation = agreement_in_words(causes) + undecided_in_words(diagnosis.undecided);
  } else if (is_close) {
    name_causes(diagnosis, causes);
    diagnosis.explanation = explanation_in_words(causes, after, tolerance) + undecided_in_words(diagnosis.undecided);
  } else {
    const bool helps = diagnosis.best_comparison.mean_squared_error < diagnosis.comparison.mean_squared_error / 2;
    diagnosis.explanation = ignorance_in_words(helps ? causes : std::vector<Cause>());
  }
}

}  // namespace

Options best_allowed_yuv(const RgbView& rgb, const Frame& frame, const Options& options, Allowed allowed) {
  const Hypothesis asked{resolve_for_yuv(options, rgb.size(), frame.layout())};
  const reference::Samples samples(frame, Field::none);
  Scorer scorer(rgb, samples);
  scorer.add(asked);
  for (const Hypothesis& variant : VariantMaker(asked, frame.layout()).reconstructions(asked, allowed))
    scorer.add(variant);
  const Options best = simplest_best(scorer.candidates, asked).hypothesis.options;
  Options variant = options;
  variant.filter = best.filter;
  variant.siting = best.siting;
  return variant;
}

Comparison compare_yuv(const RgbView& rgb, const Frame& frame, const Options& options, double tolerance) {
  return compare_samples(rgb, {frame, Field::none}, {resolve_for_yuv(options, rgb.size(), frame.layout())}, tolerance);
}

Diagnosis diagnose_yuv(const RgbView& rgb, const Frame& frame, const Options& options, double tolerance) {
  check_tolerance(tolerance);
  const Hypothesis asked{resolve_for_yuv(options, rgb.size(), frame.layout())};
  const reference::Samples samples(frame, Field::none);
  const Size block = info(samples.format).chroma_block;
  Diagnosis result{.comparison = compare_samples(rgb, samples, asked, tolerance), .best = asked};
  result.best_comparison = result.comparison;
  if (result.comparison.broken_promise) {
    // The colours and the placing of chroma hardly affect each other, so they are searched in turn.
    Scorer scorer(rgb, samples);
    const VariantMaker variants(asked, frame.layout());
    try_chroma_and_gamma(scorer, asked, variants);
    for (int round = 0; round < 2; ++round) {
      try_colours(scorer, simplest_best(scorer.candidates, asked).hypothesis, area(block) != 0);
      try_chroma_and_gamma(scorer, simplest_best(scorer.candidates, asked).hypothesis, variants);
    }
    const Candidate best = simplest_best(scorer.candidates, asked);
    result.best = best.hypothesis;
    result.best_comparison = compare_samples(rgb, samples, result.best, tolerance);
    result.undecided = undecided_names(undecided_aspects(scorer.candidates, best));
  }
  result.best_format = format_amounted_to(result.best, samples.format);
  judge(result, asked, tolerance);
  return result;
}

std::string describe_yuv(const Mismatch& mismatch) {
  constexpr std::array channels{"Y", "U", "V", "alpha"};
  return fmt::format("{} at {},{} is {:.7g} and should be {:.7g}", channels.at(to_size(mismatch.channel)),
                     mismatch.pixel.x, mismatch.pixel.y, mismatch.actual, mismatch.expected);
}

}  // namespace yuvgpu::check
