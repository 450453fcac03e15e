#include <cstdio>
#include <filesystem>
#include <yuvgpu/yuvgpu.hpp>

#include "base/fail.hpp"
#include "bench/contender.hpp"
#include "headless/device_choice.hpp"
#include "support/own_shader.hpp"

namespace yuvgpu::bench {
namespace {

struct Figures {
  double seconds = 0;
  double megabytes = 0;
};

/// Converts a pipe of 1080p frames. GNU time measures, since a child of ours would inherit our peak memory.
std::optional<Figures> run_tool(Backend backend, const std::string& device, int frames, bool cached) {
  const std::string command = fmt::format(
      "head -c {} /dev/zero | MESA_SHADER_CACHE_DISABLE={} /usr/bin/time -f '%e %M' '{}' convert - --format YUV420M "
      "--size 1920x1080 --backend {} --device '{}' --quiet -o /dev/null 2>&1",
      3110400LL * frames, !cached, std::filesystem::canonical("/proc/self/exe").replace_filename("yuvgpu").string(),
      name(backend), device);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> pipe(::popen(command.c_str(), "r"), ::pclose);
  Figures figures;
  if (!pipe || std::fscanf(pipe.get(), "%lf %lf", &figures.seconds, &figures.megabytes) != 2) return std::nullopt;
  figures.megabytes /= 1024;
  return figures;
}

}  // namespace

void print_first_frame_times(const Frame& frame, const HeadlessOptions& device) {
  const auto seconds = [](const auto& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  const std::string name = open_headless(device).device().name;  // Loads the driver, for both alike.
  const double ours = seconds([&] { open_headless(device).convert(frame); });
  const double theirs = seconds([&] { placebo(frame, Path::with_transfers, name).run(); });
  fmt::print("\nThe first frame on Vulkan: yuvgpu {:.2f} s, libplacebo {:.2f} s\n", ours, theirs);
}

void print_first_frame_on_screen(const Frame& frame, const HeadlessOptions& device) {
  constexpr std::size_t rounds = 7;
  ::setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);  // NOLINT(concurrency-mt-unsafe): no other thread reads it now.
  const auto milliseconds = [&](std::optional<Quality> quality) {
    std::array<double, rounds> times{};
    for (double& time : times) {
      test::GlRig rig(device);
      const auto start = std::chrono::steady_clock::now();
      if (quality) {
        const auto stream = rig.stream(frame.layout(), {.planes = {quality == Quality::display}});
        stream->upload(frame);
        stream->convert({.matrix = Matrix::bt709, .quality = *quality});
      } else {
        test::OwnShader(rig, frame, frame.layout().size()).draw();
      }
      time = std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    }
    std::ranges::sort(times);
    return times[rounds / 2];
  };
  const double own = milliseconds(std::nullopt);
  fmt::print(
      "\nThe first frame on {}, {} stage, with no shader cache: a shader of one's own {:.0f} ms, exact {:.0f} ms, "
      "display {:.0f} ms\n",
      name(device.backend), name(device.stage), own, milliseconds(Quality::exact), milliseconds(Quality::display));
}

void print_process_figures(const HeadlessOptions& device) {
  fmt::print("\n{:<24}{:>18}{:>16}{:>16}{:>16}\n", "The tool, 1080p YUV420M", "first frame, cold", "shader cached",
             "peak, 50 frames", "500 frames");
  for (const Backend backend : {Backend::vulkan, Backend::gl, Backend::gles, Backend::simd, Backend::automatic}) {
    const std::string named = runs_shaders(backend) && backend != Backend::automatic ? device.device : "";
    const auto cold = run_tool(backend, named, 1, false);
    run_tool(backend, named, 1, true);
    const auto warm = run_tool(backend, named, 1, true);
    const auto few = run_tool(backend, named, 50, true);
    const auto many = run_tool(backend, named, 500, true);
    if (!cold || !warm || !few || !many) {
      fmt::print("  {:<22}did not run\n", name(backend));
      continue;
    }
    fmt::print("  {:<22}{:>16.2f} s{:>14.2f} s{:>13.0f} MB{:>13.0f} MB\n", name(backend), cold->seconds, warm->seconds,
               few->megabytes, many->megabytes);
  }
}

}  // namespace yuvgpu::bench
