// `yuvgpu report`: what a bug report needs to say about a machine. It names no user, host, path or serial number.
#include <chrono>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "headless/device_choice.hpp"
#include "io/interrupt.hpp"
#include "os/program.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/copy_report.hpp"
#include "tools/cli/selftest_report.hpp"
#include "tools/common/output_file.hpp"

namespace yuvgpu::cli {
namespace {

std::string selftest_section(Headless& converter) {
  const auto results = check::selftest(
      converter, {.quick = true, .on_result = [](const check::CaseResult&) { io::check_not_interrupted(); }});
  const Tally tally(results);
  std::string text =
      fmt::format("Quick self-test: {} passed, {} failed, {} skipped\n", tally.passed, tally.failed, tally.skipped);
  std::string last_skip;
  for (const check::CaseResult& result : results) {
    if (result.outcome == check::Outcome::failed) text += fmt::format("  failed {}: {}\n", result.name, result.detail);
    if (result.outcome == check::Outcome::skipped && std::exchange(last_skip, result.detail) != result.detail)
      text += fmt::format("  skipped: {}\n", result.detail);
  }
  return text;
}

std::string imports_section(Headless& converter) { return "Are frames copied?\n" + copying_of_usual_frames(converter); }

/// For the device that the flags name, or else the one that `auto` chooses.
std::string summary(const Arguments& arguments) {
  const HeadlessOptions options = headless_options(arguments);
  const bool is_automatic = options.backend == Backend::automatic && options.device.empty();
  Headless converter = open_headless(options);
  const DeviceInfo& chosen = converter.device();
  std::string stage;
  if (runs_shaders(chosen.backend))
    stage = fmt::format(", in the {} stage", chosen.has_compute ? "compute" : "fragment");
  const std::string text = fmt::format("{} {}{}\nWould a camera's frames be copied there?\n",
                                       is_automatic ? "auto chooses" : "you chose", describe(chosen), stage);
  const std::optional<std::string> camera = arguments.get("--camera");
  if (camera) return text + copying_of_camera(converter, *camera, arguments);
  try {
    return text + copying_of_usual_frames(converter);
  } catch (const Error& error) {
    return text + fmt::format("  stopped: {}\n", error.what());
  }
}

std::string speed_section(Headless& converter) {
  struct Row {
    const char* label;
    Format format;
    Options options;
  };
  std::string text = "1080p from memory to memory, the median of 9:\n";
  for (const Row& row :
       {Row{"NV12", Format::nv12, {}}, Row{"NV12 to 720p", Format::nv12, {.scale = Size{1280, 720}}},
        Row{"NV12, adaptive", Format::nv12, {.deinterlace = Deinterlace::adaptive}},
        Row{"P010, PQ to sRGB", Format::p010, {.transfer = Transfer::pq, .to_transfer = Transfer::srgb}}}) {
    const check::Pattern card({row.format, {1920, 1080}}, {.kind = check::PatternKind::noise});
    std::array<double, 9> times{};
    for (double& time : times) {
      io::check_not_interrupted();
      const auto start = std::chrono::steady_clock::now();
      converter.submit(card.frame(), row.options);
      std::ignore = converter.receive();
      time = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    }
    std::ranges::sort(times);
    text += fmt::format("  {:<18}{:7.2f} ms", row.label, times[times.size() / 2]);
    if (const auto on_gpu = converter.gpu_time())
      text += fmt::format(", {:.2f} ms of it on the GPU", std::chrono::duration<double, std::milli>(*on_gpu).count());
    text += '\n';
  }
  return text;
}

Exit run_report(const Arguments& arguments) {
  const std::string path = arguments.get("--output").value_or("-");
  io::OutputFile file(path);
  const auto write = [&](const std::string& text) { file.write({io::as_bytes(text)}); };
  write(fmt::format("yuvgpu {}\n{}\n\n{}\n", version(), os::system_name(), summary(arguments)));

  const std::vector<DeviceInfo> devices = list_devices();
  const bool has_gpu = std::ranges::any_of(devices, [](const DeviceInfo& device) {
    return !device.software && device.problem.empty() && runs_shaders(device.backend);
  });
  for (const DeviceInfo& device : devices) write(device_entry(device));

  for (const DeviceInfo& device : devices) {
    const bool is_slower_simd = device.backend == Backend::simd && device.index > 0;
    if (!device.problem.empty() || device.backend == Backend::cpu || is_slower_simd || (device.software && has_gpu))
      continue;
    if (path != "-") say("trying " + describe(device));
    write(fmt::format("\n== {}\n", describe(device)));
    for (const auto section : {selftest_section, imports_section, speed_section}) {
      try {
        Headless converter = open_headless({.backend = device.backend, .device = std::to_string(device.index)});
        write(section(converter));
      } catch (const Error& error) {
        io::check_not_interrupted();
        write(fmt::format("stopped: {}\n", error.what()));
      }
    }
  }
  file.close();
  return Exit::done;
}

}  // namespace

Subcommand report_command() {
  return {{"report",
           "Try each GPU, and write a report to attach to a bug",
           {},
           Flags{{"--output", "FILE", "Where to write it, instead of standard output", {}, false, "-o"},
                 {"--camera", "DEVICE", "Take a few frames from this camera, to see whether they are copied"}} +
               flags_in({Group::device}),
           {"yuvgpu report -o report.txt", "yuvgpu report --camera /dev/video0 --backend gles"},
           "It says first whether a camera's frames would be copied on the chosen device. It then gives the self-test "
           "and speed of every GPU, and nothing personal."},
          run_report};
}

}  // namespace yuvgpu::cli
