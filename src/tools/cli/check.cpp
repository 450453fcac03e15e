#include <filesystem>

#include "base/paths.hpp"
#include "base/text.hpp"
#include "tools/cli/check_clip.hpp"
#include "tools/cli/check_suite.hpp"
#include "tools/cli/commands.hpp"
#include "tools/common/output_file.hpp"

namespace yuvgpu::cli {
namespace {

void refuse_contradictions(const Arguments& arguments) {
  const bool to_yuv = arguments.has("--source");
  if (arguments.has("--against") == to_yuv)
    refuse("give either --against, to check RGB, or --source, to check YUV; see yuvgpu check --help");
  const auto diff = arguments.get("--diff");
  if (diff && to_yuv) refuse("--diff draws errors in RGB, so it needs --against");
  if (diff && !ends_with_any_case(*diff, ".png")) refuse("--diff writes a PNG, so its name must end in .png");
  const check::Gate gate = gate_of(arguments);
  if (to_yuv && (gate.locates || gate.allowed.scaler)) refuse("--locate and --allow scaler need --against");
  if (arguments.has("--junit") && arguments.get("--junit") == arguments.get("--html"))
    refuse("--junit and --html name the same file");
  if (gate.min_psnr && !gate.percentile && arguments.has("--tolerance"))
    say("warning: --min-psnr takes the place of --tolerance; to require both, add --percentile 100");
}

/// The files that --junit and --html name. Their names are checked before the work starts.
class ReportFiles {
 public:
  ReportFiles(const Arguments& arguments, const std::vector<std::string>& captures) {
    for (auto [flag, file] : {std::pair("--junit", &junit_), std::pair("--html", &html_)}) {
      const auto path = arguments.get(flag);
      if (!path) continue;
      if (*path == "-") refuse("{} takes the name of a file, since the result goes to standard output", flag);
      io::check_not_input(*path, arguments.operands);
      io::check_not_input(*path, captures);
      file->emplace(*path);
    }
  }

  void write(std::span<const CheckReport> reports) {
    for (auto [file, text_of] : {std::pair(&junit_, &to_junit), std::pair(&html_, &to_html)}) {
      if (!*file) continue;
      (*file)->write({io::as_bytes(text_of(reports))});
      (*file)->close();
    }
  }

  /// Returns what work() does. If that meets bad input, the files say so, and so hold no earlier run's pass.
  template <class Work>
  auto reporting_bad_input(const Arguments& arguments, const Work& work) {
    try {
      return work();
    } catch (const Error& error) {
      const CheckReport report{.name = arguments.operands.front(), .obstacle = Obstacle{"unreadable", error.what()}};
      if (error.code() == ErrorCode::bad_input) write({&report, 1});
      throw;
    }
  }

 private:
  std::optional<io::OutputFile> junit_;
  std::optional<io::OutputFile> html_;
};

Exit run_on_suite(const Arguments& arguments) {
  ReportFiles files(arguments, {});
  const std::vector<CheckReport> reports = files.reporting_bad_input(arguments, [&] { return check_suite(arguments); });
  files.write(reports);
  if (arguments.has("--json")) {
    print_json(reports);
  } else {
    print(as_table(reports));
  }
  return std::ranges::all_of(reports, &CheckReport::passes) ? Exit::done : Exit::failed;
}

Exit run_on_clip(const Arguments& arguments) {
  if (arguments.has("--only") || arguments.has("--except"))
    refuse("--only and --except pick clips of a suite, and {} is not a folder", arguments.operands.front());
  const std::string name = arguments.get("--against").value_or(arguments.get("--source").value_or(""));
  const auto find_captures = [&] { return CaptureFiles::named(name, input_options(arguments).on_doubt); };
  const CaptureFiles captures = ReportFiles(arguments, {name}).reporting_bad_input(arguments, find_captures);
  ReportFiles files(arguments, captures.paths);
  const bool is_as_shown = arguments.has("--against") && !io::media_extension(name).empty();
  CheckReport report = files.reporting_bad_input(arguments, [&] {
    return check_clip(arguments, captures, is_as_shown ? Purpose::picture : Purpose::samples, Layout::from_user);
  });
  report.capture = name;
  files.write({&report, 1});
  if (arguments.has("--json")) {
    print_json(report);
  } else {
    print(in_words(report));
  }
  return report.passes() ? Exit::done : Exit::failed;
}

Exit run_check(const Arguments& arguments) {
  refuse_contradictions(arguments);
  std::error_code ignored;
  return std::filesystem::is_directory(path_of(arguments.operands.front()), ignored) ? run_on_suite(arguments)
                                                                                     : run_on_clip(arguments);
}

}  // namespace

Subcommand check_command() {
  const Flags pictures{
      {"--against", "RGB",
       "Their RGB, made from INPUT: images, a sequence such as out-%04d.png, a recording, or raw frames as --to says. "
       "For a "
       "suite, a folder of those"},
      flag_of(option::to),
      {"--source", "RGB", "In place of that, the RGB that they made INPUT from"},
      flag_of(option::from),
      {"--only", "LIST", "Check just these clips or groups of a suite"},
      {"--except", "LIST", "Leave these out"},
      {"--tolerance", "CODES",
       "The largest error that passes, in 8-bit codes, or with --source in INPUT's own; 1 unless given"}};
  const Flags reports{{"--diff", "FILE.png", "Write a heat map of the worst frame: blue passes, red to white does not"},
                      {"--junit", "FILE", "Write a JUnit report"},
                      {"--html", "FILE", "Write a page that shows expected, actual and difference for each failure"},
                      json_flag()};
  return {{"check",
           "Compare anyone's conversion with the reference, and explain a mismatch",
           {"INPUT", "The YUV frames, as for convert, or a folder that `yuvgpu vectors` wrote", max_planes},
           pictures + flags_in({Group::gate}) + reports +
               flags_in({Group::format, Group::padding, Group::selection, Group::encoding, Group::colour,
                         Group::source_light, Group::light, Group::geometry}) +
               Flags{flag_of(option::quiet)},
           {"yuvgpu check suite/ --against captures/ --junit report.xml --html report.html",
            "yuvgpu check clip.mp4 --against 'out-%04d.png' --allow filter,scaler --min-psnr 40",
            "yuvgpu check clip.mp4 --against screenshot.png --locate --frames 1",
            "yuvgpu check in.yuv --format NV12 --size 640x480 --against out.rgb --to rgb8 --json",
            "yuvgpu check mine.yuv --format NV12 --size 640x480 --source picture.png"}},
          run_check};
}

}  // namespace yuvgpu::cli
