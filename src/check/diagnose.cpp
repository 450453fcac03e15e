#include <algorithm>
#include <cmath>
#include <tuple>
#include <yuvgpu/names.hpp>

#include "base/text.hpp"
#include "check/search.hpp"
#include "format/storage.hpp"

namespace yuvgpu::check {
namespace {

/// Rounding alone gives a mean squared error of 1/12, so far smaller differences tell nothing.
bool as_good(double error, double best) { return error <= 1.02 * best + 0.005; }

Hypothesis simplest_best(const std::vector<Candidate>& candidates, const Hypothesis& asked) {
  double least = HUGE_VAL;
  for (const Candidate& candidate : candidates) least = std::min(least, candidate.mean_squared_error);
  const auto rank = [&](const Candidate& candidate) {
    const bool good = as_good(candidate.mean_squared_error, least);
    return std::tuple(!good, differences(candidate.hypothesis, asked).count(), candidate.mean_squared_error);
  };
  return std::min_element(candidates.begin(), candidates.end(),
                          [&](const Candidate& a, const Candidate& b) { return rank(a) < rank(b); })
      ->hypothesis;
}

std::vector<std::string> undecided_aspects(const std::vector<Candidate>& candidates, const Hypothesis& best) {
  const auto same = [&](const Candidate& candidate) { return differences(candidate.hypothesis, best).none(); };
  const double best_error = std::find_if(candidates.begin(), candidates.end(), same)->mean_squared_error;
  Aspects open;
  for (const Candidate& candidate : candidates) {
    const Aspects changed = differences(candidate.hypothesis, best);
    if (changed.count() == 1 && as_good(candidate.mean_squared_error, best_error)) open |= changed;
  }
  constexpr std::array names{"matrix", "range", "siting", "filter", "order of U and V"};
  std::vector<std::string> result;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (open[i]) result.emplace_back(names[i]);
  }
  return result;
}

Format twin_of(Format format) {
  Storage swapped = storage_of(format);
  std::swap(swapped.components[to_size(Channel::u)], swapped.components[to_size(Channel::v)]);
  for (const FormatRow& row : format_table()) {
    if (row.storage == swapped && row.info.buffers == info(format).buffers) return row.info.format;
  }
  return format;
}

std::string describe_changes(const Hypothesis& best, const Options& asked) {
  const Options& found = best.options;
  const Aspects changed = differences(best, {asked});
  const std::array<std::string, 8> phrases{
      fmt::format("the matrix is {}, not {}", name(found.matrix), name(asked.matrix)),
      fmt::format("the range is {}, not {}", name(found.range), name(asked.range)),
      fmt::format("chroma siting is {}, not {}", name(found.siting), name(asked.siting)),
      fmt::format("the chroma filter is {}, not {}",
                  found.filter == Filter::nearest ? "nearest-neighbour" : name(found.filter), name(asked.filter)),
      "U and V are swapped",
      "red and blue are swapped",
      "the picture is upside down",
      best.gamma == Gamma::encoded_twice
          ? "gamma was applied twice, as by writing to an sRGB target"
          : "gamma was applied twice: the values were decoded as sRGB and not encoded again"};
  std::string text;
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    if (changed[i]) append_item(text, phrases[i], "; ");
  }
  return text;
}

std::string explain(const Diagnosis& diagnosis, const Options& asked, double tolerance) {
  const std::string changes = describe_changes(diagnosis.best, asked);
  const double remaining = diagnosis.best_comparison.worst.error;
  std::string text;
  if (diagnosis.verdict == Verdict::agrees) {
    text = "The picture agrees with the reference.";
    if (!changes.empty()) text += fmt::format(" It is closer still if {}.", changes);
  } else if (diagnosis.verdict == Verdict::explained) {
    text = fmt::format("It looks as if {}. The largest error is then {:.2f}{}.", changes, remaining,
                       remaining > tolerance ? ", which is still too much: the arithmetic is also coarse" : "");
  } else {
    text = "Nothing explains the picture: no other matrix, range, siting or filter, and no swap, flip or gamma.";
    if (diagnosis.comparison.mean_squared_error < 1)
      text += " The errors are few or small: look for coarse arithmetic, or a fault at an edge.";
    return text;
  }
  std::string open;
  for (const std::string& aspect : diagnosis.undecided) append_item(open, "the " + aspect, " or ");
  return open.empty() ? text : text + fmt::format(" The picture is too flat to tell {}.", open);
}

}  // namespace

Diagnosis diagnose(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance) {
  if (std::isnan(tolerance) || tolerance < 0) refuse("the tolerance is {}; it must be 0 or more", tolerance);
  const Options asked = resolve(options, frame.layout().size());
  Diagnosis result{.comparison = compare(frame, rgb, asked)};
  const bool passes = result.comparison.worst.error <= tolerance;
  // A picture that is right to its rounding needs no explanation, only a look at what it leaves undecided.
  const bool exact = passes && result.comparison.worst.error <= 0.51;
  const std::vector<Candidate> candidates = score_candidates(frame, rgb, asked, exact ? 1 : Aspects().size());
  result.best = exact ? Hypothesis{asked} : simplest_best(candidates, {asked});
  result.best_comparison = exact ? result.comparison : compare_hypothesis(frame, rgb, result.best);
  if (!(result.best_comparison.mean_squared_error < result.comparison.mean_squared_error)) {
    result.best = {asked};
    result.best_comparison = result.comparison;
  }
  result.best_format = result.best.swapped_uv ? twin_of(frame.layout().format()) : frame.layout().format();
  result.undecided = undecided_aspects(candidates, result.best);

  // Fixed-point converters are a few codes out even when their settings are known.
  const Comparison& best = result.best_comparison;
  const bool close = best.worst.error <= tolerance + 4 && best.worst.error < result.comparison.worst.error / 2;
  if (passes) {
    result.verdict = Verdict::agrees;
  } else if (best.worst.error <= tolerance || close) {
    result.verdict = Verdict::explained;
  }
  result.explanation = explain(result, asked, tolerance);
  return result;
}

}  // namespace yuvgpu::check
