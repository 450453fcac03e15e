#include "tools/cli/check_report.hpp"

#include <fmt/ranges.h>

#include <yuvgpu/check/to_yuv.hpp>

#include "base/text.hpp"
#include "os/file.hpp"

namespace yuvgpu::cli {
namespace {

struct LoggedFrame {
  std::size_t number;
  std::array<double, 3> figures;
  std::uint32_t passes;
  std::uint32_t variant_length;  ///< Its letters follow.
};

/// It ends with the start of a sentence about the frames that were compared.
std::string describe_wrong_counts(const CheckReport& report) {
  return fmt::format(
      "FAIL: {}\nIf the RGB is raw, is {} right? To check only a part on purpose, give --frames {}.\nIn the frames "
      "that both have, ",
      describe_difference(report.counts, report.of_yuv), report.of_yuv ? "--from" : "--to", report.result.frames);
}

std::string figures_beside_gate(const CheckReport& report) {
  const check::Gate& gate = report.gate;
  const check::FrameFigures& worst = report.result.worst;
  if (gate.goes_by_largest_error())
    return fmt::format("the largest error is {:.3f} codes, and the tolerance {}", worst.max_error, gate.tolerance);
  std::string text;
  if (gate.min_psnr)
    text = fmt::format("the worst frame's PSNR is {:.2f} dB, and must be {}", worst.psnr, *gate.min_psnr);
  if (gate.percentile) {
    append_item(text,
                fmt::format("{:.3f}% of the worst frame's samples are within the tolerance of {}, and {}% must be",
                            worst.percent_within, gate.tolerance, *gate.percentile),
                "; ");
  }
  return text;
}

std::string about_worst_frame(const CheckReport& report) {
  const check::Comparison& comparison = report.result.diagnosis.comparison;
  std::string text =
      fmt::format("In frame {}, {}.\n", report.result.worst.number,
                  report.of_yuv ? check::describe_yuv(comparison.worst) : check::describe(comparison.worst));
  if (comparison.bad_pixels == 0) return text;
  const Rect& box = comparison.bad_box;
  return text + fmt::format("{} {}{} beyond the tolerance, within {}x{} at {},{}.\n", comparison.bad_pixels,
                            report.of_yuv ? "sample" : "pixel", comparison.bad_pixels == 1 ? " is" : "s are", box.width,
                            box.height, box.x, box.y);
}

std::string notes_of(const CheckReport& report) {
  std::string notes = fmt::format("{}", fmt::join(report.causes(), " "));
  if (report.obstacle) return notes;
  if (!report.result.worst.variant.empty()) append_item(notes, "(allowed: " + report.result.worst.variant + ")", " ");
  if (!report.tolerated().empty())
    append_item(notes, fmt::format("(despite: {})", fmt::join(report.tolerated(), " ")), " ");
  if (report.counts.only_first_frame) append_item(notes, "(first frame only)", " ");
  return notes;
}

}  // namespace

FrameLog::FrameLog() : file_(os::open_temporary_file()) {
  if (!file_) fail(ErrorCode::io, "cannot make a temporary file for the frames' figures: {}", errno_text());
}

void FrameLog::add(const check::FrameFigures& figures) {
  const LoggedFrame logged{figures.number,
                           {figures.max_error, figures.psnr, figures.percent_within},
                           figures.passes ? 1U : 0U,
                           static_cast<std::uint32_t>(figures.variant.size())};
  std::fwrite(&logged, sizeof logged, 1, file_.get());
  std::fwrite(figures.variant.data(), 1, figures.variant.size(), file_.get());
}

void FrameLog::replay(const std::function<void(const check::FrameFigures&)>& visit) const {
  if (std::ferror(file_.get()) != 0 || std::fseek(file_.get(), 0, SEEK_SET) != 0)
    fail(ErrorCode::io, "cannot keep the frames' figures in a temporary file: {}", errno_text());
  for (LoggedFrame logged{}; std::fread(&logged, sizeof logged, 1, file_.get()) == 1;) {
    std::string variant(logged.variant_length, ' ');
    variant.resize(std::fread(variant.data(), 1, variant.size(), file_.get()));
    visit({logged.number, logged.passes != 0, logged.figures[0], logged.figures[1], logged.figures[2], variant});
  }
}

std::vector<std::string> CheckReport::causes() const {
  if (obstacle) return {obstacle->cause};
  std::vector<std::string> names;
  if (result.failed_frames > 0) names = result.diagnosis.causes;
  if (result.failed_frames > 0 && names.empty()) names.emplace_back("unknown");
  if (!counts.agree()) names.emplace_back("frame-count");
  return names;
}

std::vector<std::string> CheckReport::tolerated() const {
  return result.failed_frames == 0 ? result.diagnosis.causes : std::vector<std::string>();
}

std::string explanation_of(const CheckReport& report) {
  if (report.obstacle) return report.obstacle->text;
  const std::string& explanation = report.result.diagnosis.explanation;
  if (report.counts.agree()) return explanation;
  return fmt::format("The check fails for {}. In those that both have: {}",
                     describe_difference(report.counts, report.of_yuv), explanation);
}

std::string in_words(const CheckReport& report) {
  if (report.obstacle) return fmt::format("FAIL: {}\n", report.obstacle->text);
  const check::ClipResult& result = report.result;
  const bool pixels_pass = result.failed_frames == 0;
  std::string text = pixels_pass ? "PASS: " : "FAIL: ";
  if (!report.counts.agree()) text = describe_wrong_counts(report);
  text += figures_beside_gate(report) + "\n";
  if (const auto& place = result.place) {
    text += fmt::format("The video is {}x{} at {},{}. Places below count from its corner.\n", place->width,
                        place->height, place->x, place->y);
  }
  if (!result.worst.variant.empty())
    text += fmt::format("The comparison is with the best allowed variant: {}.\n", result.worst.variant);
  text += about_worst_frame(report);
  text += fmt::format("PSNR is {:.2f} dB over {}.", result.psnr, frames_in_words(result.frames));
  if (!pixels_pass && result.frames > 1)
    text += fmt::format(" {} of them failed, starting with frame {}.", result.failed_frames, result.first_failed);
  text += "\n";
  if (report.counts.only_first_frame)
    text += fmt::format("Only frame {} was checked, as there is one RGB picture.\n", result.worst.number);
  if (report.counts.agree() || !pixels_pass) text += result.diagnosis.explanation + "\n";
  if (!pixels_pass && report.ignores_orientation)
    text +=
        "The input says which way is up, but this RGB is compared as coded. If it is upright, give --rotate or "
        "--flip.\n";
  return text;
}

std::string tally_of(std::span<const CheckReport> reports) {
  const auto passed = to_size(std::ranges::count_if(reports, &CheckReport::passes));
  return fmt::format("{} passed, {} failed", passed, reports.size() - passed);
}

std::string as_table(std::span<const CheckReport> reports) {
  std::string text;
  const auto add_row = [&](std::string_view clip, std::string_view result, std::string_view error,
                           std::string_view psnr, const std::string& notes) {
    text += fmt::format("{:<24} {:<6} {:>13} {:>7}{}\n", clip, result, error, psnr, notes.empty() ? "" : "  " + notes);
  };
  add_row("clip", "result", "largest error", "PSNR", "causes");
  for (const CheckReport& report : reports) {
    const auto figure = [&](double value) { return report.obstacle ? "-" : fmt::format("{:.2f}", value); };
    add_row(report.name, report.passes() ? "pass" : "FAIL", figure(report.result.max_error), figure(report.result.psnr),
            notes_of(report));
  }
  text += "\n";
  for (const CheckReport& report : reports) {
    if (report.obstacle && report.obstacle->cause != "missing")
      text += fmt::format("{}: {}\n", report.name, report.obstacle->text);
  }
  return text + tally_of(reports) + "\n";
}

}  // namespace yuvgpu::cli
