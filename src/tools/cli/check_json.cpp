#include <yuvgpu/names.hpp>

#include "tools/cli/check_report.hpp"

#include <utility>
#include "tools/cli/json_text.hpp"
#include "tools/common/program.hpp"

namespace yuvgpu::cli {
namespace {

Json json_of(const Rect& box) { return Json::array({box.x, box.y, box.width, box.height}); }

Json json_or_null(const std::optional<double>& number) { return number ? Json(*number) : Json(); }

Json best_match_of(const CheckReport& report) {
  constexpr std::array gammas{"once", "encoded-twice", "decoded"};
  constexpr std::array levels{"right", "squeezed", "stretched"};
  const check::Hypothesis& best = report.result.diagnosis.best;
  const Options& options = best.options;
  const bool has_other_scaler = best.other_scaler != check::OtherScaler::none;
  return {{"format", info(report.result.diagnosis.best_format).name},
          {"matrix", name(options.matrix)},
          {"range", name(options.range)},
          {"siting", name(options.siting)},
          {"filter", name(options.filter)},
          {"vertical_filter", name(best.vertical_filter.value_or(options.filter))},
          {"max_error", report.best_max_error},
          {"swapped_uv", best.swapped_uv},
          {"swapped_red_blue", best.swapped_red_blue},
          {"upside_down", best.upside_down},
          {"mirrored", best.mirrored},
          {"transposed", best.transposed},
          {"shift", Json::array({best.shift.x, best.shift.y})},
          {"chroma_offset", Json::array({best.chroma_right, best.chroma_down})},
          {"frame_offset", best.frame_offset},
          {"field", name(options.field)},
          {"gamma", gammas.at(to_size(best.gamma))},
          {"levels", levels.at(to_size(best.levels))},
          {"clamps_luma", best.clamps_luma},
          {"scaler", has_other_scaler ? report.result.scaler : name(options.scaler)},
          {"antialias", options.antialias},
          {"region", cli::json_of(options.region)},
          {"brightness", options.brightness},
          {"contrast", options.contrast},
          {"saturation", options.saturation},
          {"opacity", options.opacity}};
}

Json summary_of(const CheckReport& report) {
  Json json{{"name", report.name},
            {"capture", report.capture},
            {"pass", report.passes()},
            {"causes", report.causes()},
            {"explanation", explanation_of(report)},
            {"tolerance", report.gate.tolerance},
            {"min_psnr", json_or_null(report.gate.min_psnr)},
            {"percentile", json_or_null(report.gate.percentile)},
            {"frames", report.result.frames}};
  if (report.obstacle) return json;

  constexpr std::array verdicts{"agrees", "explained", "unexplained"};
  const check::ClipResult& result = report.result;
  const check::Comparison& comparison = result.diagnosis.comparison;
  const check::Mismatch& worst = comparison.worst;
  json.update({{"tolerated", report.tolerated()},
               {"failed_frames", result.failed_frames},
               {"rgb_frames", report.counts.rgb},
               {"yuv_frames", report.counts.yuv},
               {"only_first_frame", report.counts.only_first_frame},
               {"max_error", result.max_error},
               {"psnr", result.psnr},
               {"variant", result.worst.variant},
               {"place", result.place ? json_of(*result.place) : Json()},
               {"bad_pixels", comparison.bad_pixels},
               {"bad_box", json_of(comparison.bad_box)},
               {"worst",
                {{"frame", result.worst.number},
                 {"x", worst.pixel.x},
                 {"y", worst.pixel.y},
                 {"channel", worst.channel},
                 {"expected", worst.expected},
                 {"actual", worst.actual}}},
               {"best_match", best_match_of(report)},
               {"verdict", verdicts.at(to_size(result.diagnosis.verdict))},
               {"undecided", result.diagnosis.undecided}});
  return json;
}

/// Prints all of an object but its end, and starts one more member, which is a list.
void print_up_to_list(const Json& object, std::string_view key) {
  const std::string text = text_of(object);
  print(fmt::format("{},\n  \"{}\": [", text.substr(0, text.rfind("\n}")), key));
}

void print_object(const CheckReport& report) {
  print_up_to_list(summary_of(report), "per_frame");
  const char* separator = "";
  const auto print_frame = [&](const check::FrameFigures& frame) {
    const Json json{{"frame", frame.number},
                    {"pass", frame.passes},
                    {"max_error", frame.max_error},
                    {"psnr", frame.psnr},
                    {"percent_within", frame.percent_within},
                    {"variant", frame.variant}};
    print(fmt::format("{}\n    {}", std::exchange(separator, ","), json.dump()));
  };
  if (report.frames) report.frames->replay(print_frame);
  print("\n  ]\n}");
}

}  // namespace

void print_json(const CheckReport& report) {
  print_object(report);
  print("\n");
}

void print_json(std::span<const CheckReport> suite) {
  const auto passed = to_size(std::ranges::count_if(suite, &CheckReport::passes));
  print_up_to_list({{"pass", passed == suite.size()}, {"passed", passed}, {"failed", suite.size() - passed}}, "clips");
  const char* separator = "\n";
  for (const CheckReport& report : suite) {
    print(std::exchange(separator, ",\n"));
    print_object(report);
  }
  print("]\n}\n");
}

}  // namespace yuvgpu::cli
