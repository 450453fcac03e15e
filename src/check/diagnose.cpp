#include <cmath>

#include "check/displacement.hpp"
#include "check/location.hpp"
#include "check/prediction.hpp"
#include "check/search.hpp"
#include "check/wording.hpp"

namespace yuvgpu::check {
namespace {

/// Makes the hypothesis the best match if it leaves less than this share of that one's squared error.
void adopt(Diagnosis& diagnosis, const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance,
           double share) {
  const Comparison comparison = compare_within(frame, rgb, hypothesis, tolerance);
  if (!(comparison.mean_squared_error < share * diagnosis.best_comparison.mean_squared_error)) return;
  diagnosis.best = hypothesis;
  diagnosis.best_comparison = comparison;
}

/// Whether the picture is the frame's own signal where other colours were asked for. If so, this explains it.
bool lacks_colour_stage(Diagnosis& diagnosis, const Frame& frame, const RgbView& rgb, const Options& asked,
                        double tolerance) {
  if (!asked.converts_colour()) return false;
  Options as_coded = asked;
  as_coded.to_primaries.reset();
  as_coded.to_transfer.reset();
  const Diagnosis uncoloured = diagnose(frame, rgb, as_coded, tolerance);
  if (uncoloured.verdict == Verdict::unexplained || uncoloured.best.gamma != Gamma::once ||
      uncoloured.best_comparison.mean_squared_error > diagnosis.comparison.mean_squared_error / 4)
    return false;

  diagnosis.best = uncoloured.best;
  diagnosis.best_comparison = uncoloured.best_comparison;
  diagnosis.best_format = uncoloured.best_format;
  diagnosis.verdict = Verdict::explained;
  diagnosis.explanation = explain(diagnosis, asked, tolerance);
  return true;
}

/// For a picture that no colour setting accounts for.
void look_further(Diagnosis& diagnosis, const Frame& frame, const RgbView& rgb, const Options& asked, double tolerance,
                  const Circumstances& circumstances) {
  // Settings that merely soften a misplaced picture may have won so far, so the search starts from what was asked too.
  Hypothesis recoloured = diagnosis.best;
  recoloured.options.siting = asked.siting;
  for (const Hypothesis& start : {Hypothesis{asked}, recoloured}) {
    if (const auto moved = find_displacement(frame, rgb, start)) adopt(diagnosis, frame, rgb, *moved, tolerance, 0.9);
    judge(diagnosis, frame.layout().format(), tolerance);
    if (diagnosis.verdict == Verdict::explained || differences(recoloured, {asked}).none()) break;
  }
  diagnosis.explanation = explain(diagnosis, asked, tolerance);
  if (diagnosis.verdict == Verdict::explained) return;

  // A wrong setting and a local fault may come together.
  const bool setting_holds = 2 * diagnosis.best_comparison.bad_pixels < diagnosis.comparison.bad_pixels;
  const Location location =
      locate(frame, rgb, setting_holds ? diagnosis.best : Hypothesis{asked}, tolerance, circumstances);
  if (!location.names_a_cause) {
    diagnosis.explanation += " " + location.text;
    return;
  }
  diagnosis.verdict = Verdict::explained;
  diagnosis.explanation = location.text;
  if (setting_holds) {
    diagnosis.explanation += fmt::format(" Besides that, {}.", describe_changes(diagnosis.best, asked));
    return;
  }
  diagnosis.best = {asked};
  diagnosis.best_comparison = diagnosis.comparison;
  diagnosis.best_format = frame.layout().format();
}

}  // namespace

Diagnosis diagnose(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance,
                   const Circumstances& circumstances) {
  if (std::isnan(tolerance) || tolerance < 0) refuse("the tolerance is {}; it must be 0 or more", tolerance);
  if (options.deinterlace != Deinterlace::off)
    refuse("a deinterlaced picture cannot be diagnosed; compare it with a Reference");
  const Options asked = resolve(options, frame.layout().size());
  Diagnosis result{
      .comparison = circumstances.comparison ? *circumstances.comparison : compare(frame, rgb, asked, tolerance),
      .best = {asked}};
  result.best_comparison = result.comparison;
  if (result.comparison.worst.error > tolerance && lacks_colour_stage(result, frame, rgb, asked, tolerance))
    return result;

  // A picture that is right to its rounding needs no explanation, only a look at what it leaves undecided.
  const bool exact = result.comparison.worst.error <= std::min(tolerance, asked.converts_colour() ? 0.6 : 0.51);
  const std::vector<Candidate> candidates = score_candidates(frame, rgb, asked, exact ? 1 : Aspects().size());
  const Hypothesis likeliest = exact ? result.best : simplest_best(candidates, {asked});
  if (differences(likeliest, result.best).any()) adopt(result, frame, rgb, likeliest, tolerance, 1);
  result.undecided = undecided_aspects(candidates, result.best);
  judge(result, frame.layout().format(), tolerance);
  result.explanation = explain(result, asked, tolerance);
  if (result.verdict == Verdict::unexplained ||
      (result.verdict == Verdict::explained && result.best_comparison.worst.error > tolerance)) {
    result.undecided.clear();
    look_further(result, frame, rgb, asked, tolerance, circumstances);
  }
  return result;
}

Diagnosis diagnose(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance) {
  return diagnose(frame, rgb, options, tolerance, {});
}

}  // namespace yuvgpu::check
