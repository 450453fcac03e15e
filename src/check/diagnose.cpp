#include <cmath>

#include "base/text.hpp"
#include "check/diagnosis.hpp"
#include "check/location.hpp"
#include "check/search.hpp"
#include "check/wording.hpp"

namespace yuvgpu::check {
namespace {

bool is_one_colour(const RgbView& rgb) {
  const std::size_t bytes = bytes_per_pixel(rgb.format());
  const auto first = rgb.row(0);
  if (!std::ranges::equal(first.subspan(bytes), first.first(first.size() - bytes))) return false;
  for (int y = 1; y < rgb.size().height; ++y) {
    if (!std::ranges::equal(rgb.row(y), first)) return false;
  }
  return true;
}

/// Whether small errors lie all over the picture.
bool looks_coarse(const Comparison& comparison, Size size, double tolerance) {
  constexpr std::size_t least_pixels = 8;
  const Rect& box = comparison.bad_box;
  return comparison.worst.error <= tolerance + coarse_arithmetic && comparison.bad_pixels >= least_pixels &&
         4 * area({box.width, box.height}) >= area(size);
}

/// The aspects of the best match that such a fault mimics. A picture with parts of two frames is nearly the other
/// frame, and one that repeats a field's rows is nearly shifted by a row.
Aspects mimicked_by(const Cause& local, const Hypothesis& best) {
  Aspects aspects;
  const bool is_of_fields = local.name == "one-field" || local.name == "swapped-fields";
  aspects[to_size(Aspect::frame)] = local.name == "torn" && best.frame_offset != 0;
  aspects[to_size(Aspect::shift)] = is_of_fields && best.shift.x == 0 && std::abs(best.shift.y) == 1;
  aspects[to_size(Aspect::filter)] = is_of_fields && best.vertical_filter;
  return aspects;
}

void explain_by_places(Diagnosis& diagnosis, Location location, const Subject& subject, Findings findings) {
  if (const Aspects mimicked = mimicked_by(location.causes.front(), diagnosis.best); mimicked.any()) {
    for (const Aspect aspect : listed(mimicked)) {
      const std::string dropped = cause_in(aspect, diagnosis.best, subject.asked).name;
      std::erase_if(findings.causes, [&](const Cause& cause) { return cause.name == dropped; });
    }
    diagnosis.best = reverted(diagnosis.best, subject.asked, mimicked);
    Measurement without = subject.measure(diagnosis.best, ErrorMap::keep);
    diagnosis.best_comparison = without.comparison;
    if (Location again = locate(subject, diagnosis.best, std::move(without.error_map)); !again.causes.empty())
      location = std::move(again);
  }
  name_causes(diagnosis, location.causes);
  name_causes(diagnosis, findings.causes);
  std::string& text = diagnosis.explanation;
  for (const Cause& cause : location.causes) append_item(text, cause.phrase, " ");
  if (!findings.causes.empty()) text += fmt::format(" Besides that, {}.", joined_phrases(findings.causes));
  if (location.hint.empty()) return;
  diagnosis.causes.emplace_back("unknown");
  text += " What is left has no known cause. " + location.hint;
}

/// For a picture that is beyond the tolerance even with the causes that the search has found.
void explain_the_rest(Diagnosis& diagnosis, const Location& location, const Subject& subject, Findings findings) {
  const bool leaves_large_errors = !location.hint.empty();
  for (Cause& cause : findings.causes) {
    if (cause.name == "scaler" && leaves_large_errors)
      cause = {cause.name, "", "the scaler is another one, most like " + scaler_in_words(diagnosis.best)};
  }
  if (!location.causes.empty()) return explain_by_places(diagnosis, location, subject, findings);
  name_causes(diagnosis, findings.causes);
  if (!findings.causes.empty() && leaves_large_errors) diagnosis.causes.emplace_back("unknown");
  const double remaining = diagnosis.best_comparison.worst.error;
  const bool is_coarse = looks_coarse(diagnosis.best_comparison, subject.rgb.size(), subject.tolerance);
  std::string& text = diagnosis.explanation;
  if (!findings.causes.empty() && location.hint.empty()) {
    text = explanation_in_words(findings.causes, remaining, subject.tolerance);
  } else if (!findings.causes.empty()) {
    const Comparison& before = diagnosis.comparison;
    text = fmt::format(
        "It looks as if {}. With that, the PSNR goes from {:.1f} to {:.1f} dB, and the largest error from {:.2f} to "
        "{:.2f}. What is left has no known cause. {}",
        joined_phrases(findings.causes), psnr(before.mean_squared_error),
        psnr(diagnosis.best_comparison.mean_squared_error), before.worst.error, remaining, location.hint);
  } else if (is_coarse && findings.suspicions.empty() && location.hint.empty()) {
    name_causes(diagnosis, {{"coarse-arithmetic", "", ""}});
    text =
        "The settings look right. The errors are small and all over the picture, as with coarse arithmetic or "
        "dithering.";
  } else {
    text = ignorance_in_words(findings.suspicions);
    if (!location.hint.empty()) text += " " + location.hint;
  }
}

}  // namespace

void check_tolerance(double tolerance) {
  if (std::isnan(tolerance) || tolerance < 0) refuse("the tolerance is {}; it must be 0 or more", tolerance);
}

Diagnosis diagnose(const Subject& subject, const Measurement& measured) {
  const double tolerance = subject.tolerance;
  const bool agrees = measured.comparison.worst.error <= tolerance;
  Findings findings = search(subject, measured.worst_in_rows);
  Diagnosis result{.comparison = measured.comparison,
                   .best = findings.best,
                   .best_comparison = measured.comparison,
                   .best_format = format_amounted_to(findings.best, subject.layout().format())};
  if (findings.is_flat && !agrees && is_one_colour(subject.rgb)) {
    name_causes(result, {{"blank", "", ""}});
    result.explanation = fmt::format("The picture is blank{}: nothing of the frame has reached it.",
                                     all_of_colour(subject.rgb.at(0, 0)));
    return result;
  }

  Measurement with_best;
  if (!agrees || !findings.causes.empty()) {
    with_best = subject.measure(findings.best, ErrorMap::keep);
    result.best_comparison = with_best.comparison;
  }
  const double remaining = result.best_comparison.worst.error;
  if (remaining <= tolerance) result.undecided = findings.undecided;
  if (agrees) {
    result.verdict = Verdict::agrees;
    result.explanation = agreement_in_words(findings.causes);
  } else if (remaining <= tolerance) {
    name_causes(result, findings.causes);
    result.explanation = explanation_in_words(findings.causes, remaining, tolerance);
  } else if (findings.wrong_coefficients) {
    findings.causes.push_back(*findings.wrong_coefficients);
    name_causes(result, findings.causes);
    result.explanation = fmt::format("It looks as if {}.", joined_phrases(findings.causes));
  } else {
    explain_the_rest(result, locate(subject, findings.best, std::move(with_best.error_map)), subject, findings);
  }
  result.explanation += undecided_in_words(result.undecided);
  return result;
}

Diagnosis diagnose(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance,
                   const Circumstances& circumstances) {
  check_tolerance(tolerance);
  if (options.deinterlace != Deinterlace::off)
    refuse("a deinterlaced picture cannot be diagnosed; compare it with a Reference");
  check_result_size(frame, rgb, options);
  FastPath reference_alone;
  Subject subject{{{0, frame}}, rgb, {resolve(options, frame.layout().size())}, tolerance, reference_alone};
  if (circumstances.previous) subject.add_neighbour(-1, *circumstances.previous);
  if (circumstances.next) subject.add_neighbour(1, *circumstances.next);
  const std::optional<Comparison>& known = circumstances.comparison;
  if (known) return diagnose(subject, {.comparison = *known, .worst_in_rows = {known->worst.pixel}});
  return diagnose(subject, subject.measure(subject.asked));
}

Diagnosis diagnose(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance) {
  return diagnose(frame, rgb, options, tolerance, {});
}

}  // namespace yuvgpu::check
