#include "tools/cli/selftest_report.hpp"

#include <yuvgpu/names.hpp>

#include "base/numbers.hpp"
#include "tools/cli/markup.hpp"

namespace yuvgpu::cli {

using check::Outcome;

Tally::Tally(std::span<const check::CaseResult> results) {
  for (const check::CaseResult& result : results) {
    ++(result.outcome == Outcome::passed ? passed : result.outcome == Outcome::failed ? failed : skipped);
    seconds += result.seconds;
  }
}

const char* word_for(Outcome outcome) {
  constexpr std::array words{"passed", "failed", "skipped"};
  return words[to_size(outcome)];
}

std::string table_head(const DeviceInfo& device) {
  return fmt::format("device: {}{}\ndriver: {}\n\n{:<28} {:<8} {:>11} {:>14}\n", device.name,
                     device.software ? ", a software driver" : "", device.driver, "case", "result", "conversions",
                     "largest error");
}

std::string table_row(const check::CaseResult& result) {
  std::string row =
      fmt::format("{:<28} {:<8}", result.name, result.outcome == Outcome::failed ? "FAILED" : word_for(result.outcome));
  if (result.outcome != Outcome::skipped) row += fmt::format(" {:>11} {:>14.4f}", result.conversions, result.max_error);
  if (!result.detail.empty()) row += (result.outcome == Outcome::failed ? "\n    " : " ") + result.detail;
  if (!result.reproduce.empty()) row += "\n    " + result.reproduce;
  return row + "\n";
}

std::string to_junit(const DeviceInfo& device, std::span<const check::CaseResult> results) {
  const Tally tally(results);
  std::string text = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "<testsuite name=\"yuvgpu selftest\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\" time=\"{:.3f}\">\n"
      "  <properties>\n    <property name=\"device\" value=\"{}\"/>\n    <property name=\"driver\" value=\"{}\"/>\n  "
      "</properties>\n",
      results.size(), tally.failed, tally.skipped, tally.seconds, escaped(device.name), escaped(device.driver));
  for (const check::CaseResult& result : results) {
    text += fmt::format(R"(  <testcase classname="yuvgpu.{}" name="{}" time="{:.3f}">)", name(device.backend),
                        escaped(result.name), result.seconds);
    if (result.outcome == Outcome::failed)
      text += fmt::format("<failure message=\"{}\">{}</failure>", escaped(result.detail), escaped(result.reproduce));
    if (result.outcome == Outcome::skipped) text += fmt::format("<skipped message=\"{}\"/>", escaped(result.detail));
    text += "</testcase>\n";
  }
  return text + "</testsuite>\n</testsuites>\n";
}

}  // namespace yuvgpu::cli
