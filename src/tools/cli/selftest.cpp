#include <yuvgpu/yuvgpu.hpp>

#include "api/open.hpp"
#include "base/fail.hpp"
#include "headless/device_choice.hpp"
#include "io/interrupt.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/json.hpp"
#include "tools/cli/selftest_report.hpp"
#include "tools/common/output_file.hpp"

namespace yuvgpu::cli {
namespace {

Exit run_selftest(const Arguments& arguments) {
  const bool json = arguments.has("--json");
  std::optional<io::OutputFile> junit;
  if (const auto path = arguments.get("--junit")) junit.emplace(*path);
  const bool table = !json && arguments.get("--junit") != "-";
  if (json && arguments.get("--junit") == "-") refuse("--json and --junit - would both write to standard output");
  Headless converter = detail::open_preferring_shaders(headless_options(arguments));
  const DeviceInfo& device = converter.device();
  if (!runs_shaders(device.backend) && headless_options(arguments).backend == Backend::automatic) {
    fail(ErrorCode::unavailable,
         "there is no GPU to test; `yuvgpu devices` says why, and --backend simd tests the CPU");
  }

  std::string head = table_head(device);
  const auto show = [&](check::CaseResult result) {
    if (!result.reproduce.empty() && arguments.has("--stage"))
      result.reproduce += " --stage " + *arguments.get("--stage");
    if (table) print(std::exchange(head, "") + table_row(result));
    io::check_not_interrupted();
  };
  const auto results =
      check::selftest(converter, {arguments.has("--quick"), arguments.get("--only").value_or(""), show});
  const Tally tally(results);
  if (json) print(to_json(device, results));
  if (table) print(fmt::format("\n{} passed, {} failed, {} skipped\n", tally.passed, tally.failed, tally.skipped));
  if (junit) {
    junit->write({io::as_bytes(to_junit(device, results))});
    junit->close();
  }
  return tally.passes() ? Exit::done : Exit::failed;
}

}  // namespace

Subcommand selftest_command() {
  return {
      {"selftest",
       "Hold a GPU and its driver to the CPU reference",
       {},
       flags_in({Group::device}) +
           Flags{flag_of(option::threads),
                 {"--quick", "", "Only ten common formats, with drawing, scaling, deinterlacing and each import mode"},
                 {"--only", "CASE", "One case, as NV12/bilinear, or one group, as NV12, draw, import or triples"},
                 {"--junit", "FILE", "Also write JUnit XML"},
                 json_flag()},
       {"yuvgpu selftest --quick", "yuvgpu selftest --backend gles --junit results.xml"},
       "Errors are in 8-bit codes. A run in which every case was skipped fails."},
      run_selftest};
}

}  // namespace yuvgpu::cli
