#include <unistd.h>

#include <algorithm>
#include <yuvgpu/check/to_yuv.hpp>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/kept_frame.hpp"
#include "options/values.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/json.hpp"
#include "tools/common/frame_output.hpp"
#include "tools/common/png.hpp"
#include "tools/common/rgb_reader.hpp"

namespace yuvgpu::cli {
namespace {

/// The frame with the largest error and its neighbours, kept so that pipes need not be read twice.
struct WorstFrame {
  io::KeptFrame yuv;
  RgbImage rgb;
  Options options;
  check::Comparison comparison;
  std::optional<io::KeptFrame> previous{};
  std::optional<io::KeptFrame> next{};
};

bool is_file(const std::string& path) { return path != "-" && io::file_id(path, STDIN_FILENO); }

/// How many frames without a partner are counted. A pipe may never end.
std::size_t most_left_over(const std::string& path) {
  constexpr std::size_t most_from_a_pipe = 1000;
  return is_file(path) ? SIZE_MAX : most_from_a_pipe;
}

/// Adds the reader's remaining frames to `count`, up to `most` of them. False if there may be more.
template <class Reader>
bool count_rest(Reader& reader, std::size_t most, std::size_t& count) {
  for (std::size_t extra = 0; extra < most; ++extra) {
    if (!reader.next()) return true;
    ++count;
  }
  return false;
}

RgbImage as_grey(const RgbView& picture, const std::string& path) {
  RgbImage grey(RgbFormat::grey8, picture.size());
  for (int y = 0; y < picture.size().height; ++y) {
    for (int x = 0; x < picture.size().width; ++x) {
      const Rgba pixel = picture.at(x, y);
      if (pixel[0] != pixel[1] || pixel[0] != pixel[2])
        fail(ErrorCode::bad_input, "--to is grey8, and {} has colour at {},{}", path, x, y);
      grey.set(x, y, pixel);
    }
  }
  return grey;
}

class Check {
 public:
  explicit Check(const Arguments& arguments)
      : arguments_(arguments),
        settings_(given_in(arguments), purpose_of_file(arguments.get("--against").value_or(""))),
        to_yuv_(arguments.has("--source")),
        rgb_path_(arguments.get(to_yuv_ ? "--source" : "--against").value_or("")),
        inputs_(arguments.operands),
        report_{.tolerance = options::parse_amount(arguments.get("--tolerance").value_or("1"), "--tolerance"),
                .of_yuv = to_yuv_} {
    if (arguments.has("--against") == to_yuv_)
      refuse("give either --against, to check RGB, or --source, to check YUV; see yuvgpu check --help");
    inputs_.push_back(rgb_path_);
    if (std::count(inputs_.begin(), inputs_.end(), "-") > 1) refuse("standard input can be only one of the files");
    const auto diff = arguments.get("--diff");
    if (diff && to_yuv_) refuse("--diff draws errors in RGB, so it needs --against");
    if (diff && !ends_with_any_case(*diff, ".png")) refuse("--diff writes a PNG, so its name must end in .png");
    if (diff) heat_map_.emplace(*diff, inputs_);
  }

  CheckReport run() {
    const WorstFrame worst = find_worst();
    const Frame frame = worst.yuv.frame();
    const auto frame_of = [](const std::optional<io::KeptFrame>& kept) {
      return kept ? std::optional(kept->frame()) : std::nullopt;
    };
    report_.diagnosis = to_yuv_ ? check::diagnose_yuv(worst.rgb, frame, worst.options, report_.tolerance)
                                : check::diagnose(frame, worst.rgb, worst.options, report_.tolerance,
                                                  {frame_of(worst.previous), frame_of(worst.next), worst.comparison});
    report_.best_max_error = report_.diagnosis.best_comparison.worst.error;
    const bool best_differs =
        report_.diagnosis.best_comparison.mean_squared_error != worst.comparison.mean_squared_error;
    if (best_differs && !to_yuv_ && arguments_.has("--json") && report_.frames > 1 &&
        std::ranges::all_of(inputs_, is_file))
      report_.best_max_error = error_over_all(report_.diagnosis.best, worst.options.field);
    if (heat_map_)
      io::write_png(heat_map_->path_of(report_.worst_frame),
                    check::heat_map(frame, worst.rgb, worst.options, report_.tolerance));
    return report_;
  }

 private:
  /// Whether the input is turned or mirrored, and is compared as coded although nobody asked for that.
  [[nodiscard]] bool ignores_orientation(const Description& source, const Options& options) const {
    const bool is_turned = Orientation{options.rotation, options.flip} != Orientation{};
    return !to_yuv_ && !is_turned && source.orientation.value != Orientation{} && !arguments_.has("--rotate") &&
           !arguments_.has("--as-coded");
  }

  /// Calls visit(reader, frame, rgb) for each RGB frame and the YUV frame that goes with it. Where one input has more
  /// frames than the other, it counts the rest.
  template <class Visit>
  FrameCounts visit_pairs(const io::InputOptions& input, Visit visit) const {
    io::FrameReader reader(input);
    const Options options = settings_.options(reader.source());
    // This comes first, as it is also the cause where an upright picture has the wrong size.
    if (input.on_note && ignores_orientation(reader.source(), options))
      input.on_note(
          "the input says which way is up, but only RGB in a .png or .ppm file is compared upright; give --rotate or "
          "--as-coded to choose");
    const char* format_flag = to_yuv_ ? "--from" : "--to";
    const RgbFormat format = to_yuv_ ? source_format(arguments_) : rgb_format(arguments_);
    io::RgbReader rgb(rgb_path_, format, format_flag, output_size(options, reader.layout().size()));
    FrameCounts counts;
    while (counts.yuv != input.frames) {
      const auto picture = rgb.next();
      if (!picture) break;
      ++counts.rgb;
      const auto frame = reader.next();
      if (!frame) {
        counts.are_complete = count_rest(rgb, most_left_over(rgb_path_), counts.rgb);
        return counts;
      }
      ++counts.yuv;
      // An image file is read as RGB, and only --to says that grey is what it should hold.
      if (!to_yuv_ && format == RgbFormat::grey8 && picture->format() != format) {
        visit(reader, *frame, as_grey(*picture, rgb_path_));
      } else {
        visit(reader, *frame, *picture);
      }
    }
    if (counts.rgb == 1 && !input.frames) {
      // Only the length of an uncompressed file shows, without reading on, that no frame follows.
      const bool was_only_frame = reader.position() && reader.expected_frames() == 1U;
      counts.only_first_frame = !was_only_frame;
    } else {
      counts.are_complete = count_rest(reader, most_left_over(input.paths.front()), counts.yuv);
    }
    reader.finish();
    return counts;
  }

  WorstFrame find_worst() {
    std::optional<WorstFrame> worst;
    std::optional<io::KeptFrame> previous;
    const auto compare = [&](const io::FrameReader& reader, const Frame& frame, const RgbView& rgb) {
      if (!worst && !arguments_.has("--quiet"))
        say(settings_.describe(frame.layout(), reader.source()) + ", against the CPU reference");
      const Options options = settings_.options(reader.source());
      report_.ignores_orientation = ignores_orientation(reader.source(), options);
      const check::Comparison comparison = to_yuv_ ? check::compare_yuv(rgb, frame, options, report_.tolerance)
                                                   : check::compare(frame, rgb, options, report_.tolerance);
      report_.mean_squared_error += comparison.mean_squared_error;
      ++report_.frames;
      if (!worst || comparison.worst.error > worst->comparison.worst.error) {
        worst = {io::KeptFrame(frame), RgbImage(rgb), options, comparison, std::exchange(previous, std::nullopt)};
        report_.worst_frame = reader.number();
      } else if (!worst->next) {
        worst->next.emplace(frame);
      }
      previous.emplace(frame);
    };
    report_.counts = visit_pairs(input_options(arguments_), compare);
    report_.mean_squared_error /= static_cast<double>(report_.frames);
    report_.peak = to_yuv_ ? (1 << info(worst.value().yuv.frame().layout().format()).depth) - 1 : 255;
    return std::move(worst.value());
  }

  /// A best match that was found on the worst frame has not met the others yet.
  [[nodiscard]] double error_over_all(const check::Hypothesis& best, Field asked_field) const {
    io::InputOptions input = input_options(arguments_);
    input.on_doubt = input.on_note = nullptr;
    double largest = 0;
    visit_pairs(input, [&](const io::FrameReader& reader, const Frame& frame, const RgbView& rgb) {
      check::Hypothesis tried = best;
      if (best.options.field == asked_field) tried.options.field = settings_.options(reader.source()).field;
      largest = std::max(largest, check::compare_hypothesis(frame, rgb, tried).worst.error);
    });
    return largest;
  }

  const Arguments& arguments_;
  Settings settings_;
  bool to_yuv_;
  std::string rgb_path_;
  std::vector<std::string> inputs_;
  std::optional<io::FrameOutput> heat_map_;
  CheckReport report_;
};

/// It ends with the start of a sentence about the frames that were compared.
std::string describe_wrong_counts(const CheckReport& report) {
  return fmt::format(
      "FAIL: {}\nIf the RGB is raw, is {} right? To check only a part on purpose, give --frames {}.\nIn the frames "
      "that both have, ",
      describe_difference(report.counts, report.of_yuv), report.of_yuv ? "--from" : "--to", report.frames);
}

std::string in_words(const CheckReport& report) {
  const check::Diagnosis& diagnosis = report.diagnosis;
  const check::Comparison& comparison = diagnosis.comparison;
  const Rect box = comparison.bad_box;
  const std::string where =
      comparison.bad_pixels == 0
          ? ""
          : fmt::format("{} {}{} beyond the tolerance, within {}x{} at {},{}.\n", comparison.bad_pixels,
                        report.of_yuv ? "sample" : "pixel", comparison.bad_pixels == 1 ? " is" : "s are", box.width,
                        box.height, box.x, box.y);
  const bool pixels_agree = diagnosis.verdict == check::Verdict::agrees;
  std::string text = report.counts.agree() ? "" : describe_wrong_counts(report);
  if (report.counts.agree()) text += pixels_agree ? "PASS: " : "FAIL: ";
  text += fmt::format("the largest error is {:.3f} codes, and the tolerance {}\nIn frame {}, {}.\n{}",
                      comparison.worst.error, report.tolerance, report.worst_frame,
                      report.of_yuv ? check::describe_yuv(comparison.worst) : check::describe(comparison.worst), where);
  text += fmt::format("PSNR is {:.2f} dB over {}.\n", report.psnr(), frames_in_words(report.frames));
  if (report.counts.only_first_frame)
    text += fmt::format("Only frame {} was checked, as there is one RGB picture.\n", report.worst_frame);
  if (report.counts.agree() || !pixels_agree) text += diagnosis.explanation + "\n";
  if (!pixels_agree && report.ignores_orientation)
    text +=
        "The input says which way is up, but this RGB is compared as coded. If it is upright, give --rotate or "
        "--flip.\n";
  return text;
}

Exit run_check(const Arguments& arguments) {
  const CheckReport report = Check(arguments).run();
  print(arguments.has("--json") ? to_json(report) : in_words(report));
  return report.passes() ? Exit::done : Exit::failed;
}

}  // namespace

Subcommand check_command() {
  return {{"check",
           "Compare anyone's conversion with the reference, and explain a mismatch",
           {"INPUT", "The YUV frames, as for convert", max_planes},
           Flags{{"--against", "RGB_FILE", "Their RGB, made from INPUT: a PNG, PPMs, or raw frames as --to says"},
                 flag_of(option::to),
                 {"--source", "RGB_FILE", "In place of that, the RGB that they made INPUT from"},
                 flag_of(option::from),
                 {"--tolerance", "CODES",
                  "The largest error that passes, in 8-bit codes, or with --source in INPUT's own; 1 unless given"},
                 {"--diff", "FILE.png", "Write a heat map of the worst frame: blue passes, red to white does not"},
                 json_flag()} +
               flags_in({Group::format, Group::padding, Group::selection, Group::encoding, Group::colour,
                         Group::source_light, Group::light, Group::geometry}) +
               Flags{flag_of(option::quiet)},
           {"yuvgpu check clip.y4m --against mine.png --diff errors.png",
            "yuvgpu check in.yuv --format NV12 --size 640x480 --against out.rgb --to rgb8 --json",
            "yuvgpu check mine.yuv --format NV12 --size 640x480 --source picture.png"}},
          run_check};
}

}  // namespace yuvgpu::cli
