#include "check/wording.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "format/storage.hpp"

namespace yuvgpu::check {

std::string agreement_in_words(const std::vector<Cause>& causes) {
  std::string text = "The picture agrees with the reference.";
  if (!causes.empty()) text += fmt::format(" It is closer still if {}.", joined_phrases(causes));
  return text;
}

std::string explanation_in_words(const std::vector<Cause>& causes, double remaining_error, double tolerance) {
  return fmt::format("It looks as if {}. The largest error is then {:.2f}{}.", joined_phrases(causes), remaining_error,
                     remaining_error > tolerance ? ", which is still too much: the arithmetic is also coarse" : "");
}

std::string ignorance_in_words(const std::vector<Cause>& suspicions) {
  if (suspicions.empty())
    return "No other matrix, range, siting, filter or scaler explains it, and no swap, flip or gamma. The cause is "
           "unknown.";
  return fmt::format("The cause is unknown. It comes closest if {}, but the evidence for that is weak.",
                     joined_phrases(suspicions));
}

std::string undecided_in_words(const std::vector<std::string>& undecided) {
  std::string open;
  for (const std::string& aspect : undecided) append_item(open, "the " + aspect, " or ");
  return open.empty() ? "" : fmt::format(" The picture is too flat to tell {}.", open);
}

void name_causes(Diagnosis& diagnosis, const std::vector<Cause>& causes) {
  for (const Cause& cause : causes) diagnosis.causes.push_back(cause.full_name());
  diagnosis.verdict = diagnosis.causes.empty() ? Verdict::unexplained : Verdict::explained;
}

Format format_amounted_to(const Hypothesis& hypothesis, Format format) {
  return hypothesis.swapped_uv ? twin_of(format).value_or(format) : format;
}

}  // namespace yuvgpu::check
