#include <unistd.h>

#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/json.hpp"
#include "tools/common/output_file.hpp"
#include "tools/common/png.hpp"
#include "tools/common/rgb_reader.hpp"
#include "tools/common/values.hpp"

namespace yuvgpu::cli {
namespace {

/// The frame with the largest error, kept so that pipes need not be read twice.
struct WorstFrame {
  FrameLayout layout;
  std::vector<std::uint8_t> yuv;
  RgbImage rgb;
  Options options;
  double error;
};

/// Calls visit(reader, frame, rgb) for each RGB frame and the input frame that goes with it.
template <class Visit>
void visit_pairs(const Arguments& arguments, Visit visit) {
  const io::InputOptions input = input_options(arguments);
  io::FrameReader reader(input);
  const std::string path = *arguments.get("--against");
  io::RgbReader rgb(path, rgb_format(arguments), output_size(Settings(arguments).options({}), reader.layout().size()));
  for (std::size_t count = 0; count != input.frames; ++count) {
    const auto picture = rgb.next();
    if (!picture) return;
    const auto frame = reader.next();
    if (!frame) fail(ErrorCode::bad_input, "{} has more frames than the {} of the input; is --to right?", path, count);
    visit(reader, *frame, *picture);
  }
}

std::string in_words(const CheckReport& report) {
  const check::Diagnosis& diagnosis = report.diagnosis;
  return fmt::format(
      "{}: the largest error is {:.3f} codes, and the tolerance {}\nIn frame {}, {}.\nPSNR is {:.2f} dB over {} "
      "frame{}.\n{}\n",
      diagnosis.verdict == check::Verdict::agrees ? "PASS" : "FAIL", diagnosis.comparison.worst.error, report.tolerance,
      report.worst_frame, check::describe(diagnosis.comparison.worst), check::psnr(report.mean_squared_error),
      report.frames, report.frames == 1 ? "" : "s", diagnosis.explanation);
}

double best_error_over_all(const Arguments& arguments, const check::Hypothesis& best) {
  const Settings settings(arguments);
  double largest = 0;
  visit_pairs(arguments, [&](const io::FrameReader& reader, const Frame& frame, const RgbView& rgb) {
    check::Hypothesis tried = best;
    tried.options.field = settings.options(reader.stated()).field;
    largest = std::max(largest, check::compare_hypothesis(frame, rgb, tried).worst.error);
  });
  return largest;
}

Exit run(const Arguments& arguments) {
  const Settings settings(arguments);
  CheckReport report{io::parse_amount(arguments.get("--tolerance").value_or("1"), "--tolerance")};
  std::vector<std::string> inputs = arguments.operands;
  inputs.push_back(*arguments.get("--against"));
  if (std::count(inputs.begin(), inputs.end(), "-") > 1) refuse("standard input can be only one of the files");
  const auto diff = arguments.get("--diff");
  if (diff && !ends_with_any_case(*diff, ".png")) refuse("--diff writes a PNG, so its name must end in .png");
  if (diff) io::check_not_input(*diff, inputs);

  std::optional<WorstFrame> worst;
  visit_pairs(arguments, [&](const io::FrameReader& reader, const Frame& frame, const RgbView& rgb) {
    if (!worst && !arguments.has("--quiet"))
      say(settings.describe(frame.layout(), reader.stated()) + ", against the CPU reference");
    const Options options = settings.options(reader.stated());
    const check::Comparison comparison = check::compare(frame, rgb, options);
    report.mean_squared_error += comparison.mean_squared_error;
    ++report.frames;
    if (worst && comparison.worst.error <= worst->error) return;
    worst = {{frame.layout().format(), frame.layout().size()}, {}, RgbImage(rgb), options, comparison.worst.error};
    copy_tight(frame, worst->yuv);
    report.worst_frame = reader.number();
  });
  report.mean_squared_error /= static_cast<double>(report.frames);

  const Frame frame(worst->layout, worst->yuv);
  report.diagnosis = check::diagnose(frame, worst->rgb, worst->options, report.tolerance);
  report.best_max_error = report.diagnosis.best_comparison.worst.error;
  const auto is_file = [](const std::string& path) { return path != "-" && io::file_id(path, STDIN_FILENO); };
  if (arguments.has("--json") && report.frames > 1 && std::all_of(inputs.begin(), inputs.end(), is_file)) {
    report.best_max_error = best_error_over_all(arguments, report.diagnosis.best);
  }
  if (diff) io::write_png(*diff, check::heat_map(frame, worst->rgb, worst->options, report.tolerance));
  print(arguments.has("--json") ? to_json(report) : in_words(report));
  return report.diagnosis.verdict == check::Verdict::agrees ? Exit::done : Exit::failed;
}

}  // namespace

Subcommand check_command() {
  return {{"check",
           "Compare anyone's RGB with the reference, and explain a mismatch",
           {"INPUT", "The YUV frames, as for convert", max_planes},
           Flags{{"--against", "RGB_FILE", "A PNG, or raw frames as --to says", {}, true},
                 to_flag(),
                 {"--tolerance", "CODES", "The largest error that passes, in 8-bit codes; 1 unless given"},
                 {"--diff", "FILE.png", "Write a heat map of the worst frame: blue passes, red to white does not"},
                 json_flag()} +
               format_flags(false) + padding_flags() + selection_flags() + colour_flags() + geometry_flags() +
               Flags{quiet_flag()},
           {"yuvgpu check clip.y4m --against mine.png --diff errors.png",
            "yuvgpu check in.yuv --format NV12 --size 640x480 --against out.rgb --to rgb8 --json"}},
          run};
}

}  // namespace yuvgpu::cli
