#include <chrono>
#include <yuvgpu/check/compare.hpp>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/check/selftest.hpp>
#include <yuvgpu/check/to_yuv.hpp>
#include <yuvgpu/names.hpp>

#include "base/text.hpp"
#include "check/cases.hpp"
#include "check/dmabuf_maker.hpp"
#include "check/shown_cases.hpp"
#include "check/tensor_case.hpp"
#include "format/extent.hpp"
#include "headless/testing.hpp"

namespace yuvgpu::check {
namespace {

/// The nth run of consecutive triples, as three planes.
std::vector<std::uint8_t> triples(std::size_t part, std::size_t count) {
  std::vector<std::uint8_t> bytes(3 * count);
  for (std::size_t i = 0; i < bytes.size(); ++i)
    bytes[i] = static_cast<std::uint8_t>((part * count + i % count) >> (8 * (i / count)));
  return bytes;
}

class Runner {
 public:
  Runner(Headless& converter, const Case& tested) : converter_(converter), case_(tested) {}

  CaseResult run() && {
    const detail::Testing testing(converter_, std::nullopt);
    for (std::size_t i = 0; i < case_.trials.size() && result_.outcome != Outcome::skipped; ++i) {
      try {
        run_trial(i);
      } catch (const Error& error) {
        const bool no_dmabuf = case_.input == Input::noise_in_dmabuf && error.code() == ErrorCode::unavailable;
        const bool drawn_only =
            case_.input == Input::rgb_noise && contains_any_case(error.what(), "needs the compute stage");
        result_.outcome = no_dmabuf || drawn_only ? Outcome::skipped : Outcome::failed;
        result_.detail =
            no_dmabuf || drawn_only ? error.what() : fmt::format("{}: {}", describe(case_.trials[i]), error.what());
        break;
      }
    }
    return std::move(result_);
  }

 private:
  void run_trial(std::size_t index) {
    const Trial& trial = case_.trials[index];
    if (case_.input == Input::triples) {
      const auto bytes = triples(index, area(trial.layout.size()));
      const Frame frame(trial.layout, bytes);
      return judge(trial, frame, converter_.convert(frame, trial.options, trial.to));
    }
    if (case_.input == Input::rgb_noise) {
      const RgbImage rgb = rgb_noise(trial.to, trial.layout.size(), static_cast<unsigned>(index));
      YuvImage yuv(trial.layout);
      converter_.to_yuv(rgb, yuv.mutable_frame(), trial.options);
      return judge(trial, compare_yuv(rgb, yuv.frame(), trial.options));
    }
    const Pattern noise(trial.layout, {PatternKind::noise, static_cast<int>(index),
                                       index % 2 == 0 ? std::uint8_t{0xff} : std::uint8_t{0}});
    if (case_.input == Input::noise)
      return judge(trial, noise.frame(), converter_.convert(noise.frame(), trial.options, trial.to));

    if (buffers_) {
      buffers_->write(noise.frame());
    } else {
      buffers_.emplace(noise.frame());
    }
    judge(trial, noise.frame(), converter_.convert(buffers_->frame(), trial.options, trial.to));
    const ImportStatus& status = converter_.import_status();
    if (result_.outcome == Outcome::failed) return;
    result_.outcome = status.mode == ImportMode::copy ? Outcome::skipped : Outcome::passed;
    result_.detail =
        status.mode == ImportMode::copy ? "it could only be copied: " + status.reason : std::string(name(status.mode));
  }

  void judge(const Trial& trial, const Frame& frame, const RgbImage& rgb) {
    judge(trial, compare(frame, rgb, trial.options));
  }

  void judge(const Trial& trial, const Comparison& comparison) {
    ++result_.conversions;
    result_.max_error = std::max(result_.max_error, comparison.worst.error);
    if (!comparison.broken_promise || comparison.broken_promise->error <= worst_failure_) return;
    worst_failure_ = comparison.broken_promise->error;
    result_.outcome = Outcome::failed;
    result_.detail = fmt::format("{}: {}", describe(trial),
                                 case_.input == Input::rgb_noise ? describe_yuv(*comparison.broken_promise)
                                                                 : describe(*comparison.broken_promise));
  }

  Headless& converter_;
  const Case& case_;
  CaseResult result_{.name = case_.name, .outcome = Outcome::passed};
  double worst_failure_ = 0;
  std::optional<DmabufCopy> buffers_;  ///< The trials of a case share them.
};

}  // namespace

std::vector<CaseResult> selftest(Headless& converter, const SelftestOptions& options) {
  std::vector<CaseResult> results;
  const auto run_if_wanted = [&](const std::string& case_name, const auto& run) {
    const std::string_view group = std::string_view(case_name).substr(0, case_name.find('/'));
    if (!options.only.empty() && !equal_any_case(options.only, case_name) && !equal_any_case(options.only, group))
      return;
    const auto start = std::chrono::steady_clock::now();
    CaseResult& result = results.emplace_back(run());
    result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (result.outcome == Outcome::failed) {
      result.reproduce = fmt::format("yuvgpu selftest --backend {} --device {} --only {}",
                                     name(converter.device().backend), converter.device().index, case_name);
    }
    if (options.on_result) options.on_result(result);
  };
  for (const Case& tested : selftest_cases(options.quick))
    run_if_wanted(tested.name, [&] { return Runner(converter, tested).run(); });
  for (const ShownCase& tested : shown_cases()) run_if_wanted(tested.name, [&] { return run_case(converter, tested); });
  run_if_wanted(tensor_case_name, [&] { return run_tensor_case(converter); });
  if (results.empty()) {
    refuse("no {}case is called '{}'; names are like NV12, NV12/bilinear, draw, import, dmabuf, to-yuv and triples",
           options.quick ? "quick " : "", printable(options.only));
  }
  return results;
}

}  // namespace yuvgpu::check
