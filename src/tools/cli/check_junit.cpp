#include <fmt/ranges.h>

#include "tools/cli/check_report.hpp"
#include "tools/cli/markup.hpp"

namespace yuvgpu::cli {

std::string to_junit(std::span<const CheckReport> reports) {
  const std::size_t failures = reports.size() - to_size(std::ranges::count_if(reports, &CheckReport::passes));
  std::string text = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "<testsuite name=\"yuvgpu check\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"0\">\n",
      reports.size(), failures);
  for (const CheckReport& report : reports) {
    text += fmt::format(R"(  <testcase classname="yuvgpu.check" name="{}">)", escaped(report.name));
    const std::string details = escaped(fmt::format("Against: {}\n{}", report.capture, in_words(report)));
    if (report.passes()) {
      text += fmt::format("<system-out>{}</system-out>", details);
    } else {
      text += fmt::format(R"(<failure type="{}" message="{}">{}</failure>)", fmt::join(report.causes(), " "),
                          escaped(explanation_of(report)), details);
    }
    text += "</testcase>\n";
  }
  return text + "</testsuite>\n</testsuites>\n";
}

}  // namespace yuvgpu::cli
