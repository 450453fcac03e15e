// The simd backend, from the caller's memory to the caller's memory.
#include <cstring>
#include <list>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/check/to_yuv.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "base/fail.hpp"
#include "bench/table.hpp"
#include "check/cases.hpp"
#include "io/interrupt.hpp"

namespace yuvgpu::bench {
namespace {

constexpr Size size_720p{1280, 720};
constexpr Size size_1080p{1920, 1080};
constexpr Job pq_to_srgb{{.matrix = Matrix::bt2020, .transfer = Transfer::pq, .to_transfer = Transfer::srgb}};

Contender into_memory(const HeadlessOptions& device, const Frame& frame, const Job& job) {
  const auto converter = std::make_shared<Headless>(open_headless(device));
  const auto image = std::make_shared<RgbImage>(job.to, output_size(job.options, frame.layout().size()));
  return {[=] { return converter->convert_into(frame, image->mutable_view(), job.options), GpuTime(); },
          [=] { return *image; }};
}

Contender into_frame(const HeadlessOptions& device, const RgbView& rgb, Format format, const Options& options) {
  const auto converter = std::make_shared<Headless>(open_headless(device));
  const auto image = std::make_shared<YuvImage>(FrameLayout(format, rgb.size()));
  return {.run = [=] { return converter->to_yuv(rgb, image->mutable_frame(), options), GpuTime(); },
          .yuv_error = [=] { return check::compare_yuv(rgb, image->frame(), options).worst.error; }};
}

Contender writing_alone(RgbFormat format) {
  const auto image = std::make_shared<RgbImage>(format, size_1080p);
  return {[=] { return std::memset(image->bytes().data(), 0x55, image->bytes().size()), GpuTime(); }};
}

HeadlessOptions simd_for(const CpuRun& run, int threads = 1) {
  return {.backend = Backend::simd, .device = run.instruction_set, .threads = threads};
}

class CpuTables {
 public:
  explicit CpuTables(const CpuRun& run) : run_(run), ours_("yuvgpu, " + open_headless(simd_for(run)).device().name) {}

  void print() {
    for (const Format format : {Format::yuv420, Format::nv12}) {
      for (const RgbFormat to : {RgbFormat::rgba8, RgbFormat::rgb8}) plain_table(format, to);
    }
    formats_table();
    scaling_table("1080p to 720p", size_1080p, {{.matrix = Matrix::bt709, .scale = size_720p}});
    scaling_table("Lanczos from 720p to 1080p", size_720p,
                  {{.matrix = Matrix::bt709, .scale = size_1080p, .scaler = Scaler::lanczos}});
    hdr_table();
    to_yuv_table();
    deinterlacing_table();
    threads_table();
  }

 private:
  Frame noise(Format format, Size size = size_1080p) {
    return frames_.emplace_back(FrameLayout(format, size), check::PatternOptions{check::PatternKind::noise}).frame();
  }

  [[nodiscard]] Table start(const std::string& title, Clock clock = Clock::wall) const {
    return {"simd: " + title, run_.filter, clock};
  }

  void add_ours(Table& table, const Frame& frame, double target, const Job& job = {},
                const std::string& note = "") const {
    table.add(
        ours_ + note, frame, target, [=, this] { return into_memory(simd_for(run_), frame, job); }, job);
  }

  void plain_table(Format format, RgbFormat to) {
    const Frame frame = noise(format);
    const Job job{.to = to};
    Table table = start(fmt::format("{} to {}", info(format).name, name(to)));
    table.add_peer("libyuv, bilinear", frame, [=] { return yuv_library(frame, true, to); });
    add_ours(table, frame, ours_.ends_with("AVX2") ? 0.9 : 1, job);
    table.add("libyuv, unfiltered", frame, 0, [=] { return yuv_library(frame, false, to); });
    table.add("the floor: writing the result", frame, 0, [=] { return writing_alone(to); });
    table.add_peer("zimg, from planes to planes", frame, [=] { return zimg(frame); });
    add_ours(table, frame, 4, job);
    table.run(run_.rounds);
  }

  void formats_table() {
    Table table = start("other formats");
    add_ours(table, noise(Format::yuv420), 0, {}, ", YUV420");
    for (const Format format : {Format::yuv420m, Format::yvu420m, Format::yuv422m, Format::yvu422m, Format::m420,
                                Format::yuv410, Format::yvu410, Format::yuyv, Format::p010})
      add_ours(table, noise(format), 1 / 1.5, {}, fmt::format(", {}", info(format).name));
    table.run(run_.rounds);
  }

  void scaling_table(const std::string& title, Size size, const Job& job) {
    const Frame frame = noise(Format::yuv420, size);
    Table table = start(title);
    table.add_peer(
        "zimg, which scales before the matrix", frame, [=] { return zimg(frame, job); }, job);
    add_ours(table, frame, 2, job);
    table.run(run_.rounds);
  }

  void hdr_table() {
    const Frame frame = noise(Format::p010);
    Table table = start("P010 in PQ to sRGB, in CPU time", Clock::processor);
    table.add_peer(
        "yuvgpu on Vulkan", frame, [=] { return into_memory({.backend = Backend::vulkan}, frame, pq_to_srgb); },
        pq_to_srgb);
    add_ours(table, frame, 3, pq_to_srgb);
    table.run(run_.rounds);
  }

  void to_yuv_table() {
    const Frame frame = noise(Format::yuv420);
    const RgbImage rgb = check::rgb_noise(RgbFormat::rgba8, size_1080p, 1);
    Table table = start("rgba8 to YUV420");
    table.add_peer("zimg, from planes to planes", frame, [&] { return zimg_to_yuv(rgb); });
    table.add(ours_, frame, 3, [&] { return into_frame(simd_for(run_), rgb, Format::yuv420, Job{}.options); });
    table.add("libyuv, the mean of a block", frame, 0, [&] { return yuv_library_to_yuv(rgb); });
    table.run(run_.rounds);
  }

  /// Two frames take turns, so that there is motion everywhere.
  void deinterlacing_table() {
    const Frame frame = noise(Format::yuv420);
    const check::Pattern other(frame.layout(), {.kind = check::PatternKind::noise, .frame = 1});
    Table table = start("deinterlacing, two pictures of 1080i");
    table.add_peer("FFmpeg's bwdif and swscale, on one thread", frame, [=] { return bwdif(frame); });
    for (const Deinterlace method : {Deinterlace::adaptive, Deinterlace::bob}) {
      table.add(
          fmt::format("{}, {}", ours_, name(method)), frame, method == Deinterlace::adaptive ? 1 : 0, [&, method] {
            const auto converter = std::make_shared<Headless>(open_headless(simd_for(run_)));
            const auto image = std::make_shared<RgbImage>(RgbFormat::rgba8, size_1080p);
            return Contender{[converter, image, method, clip = std::array{frame, other.frame()}]() mutable {
              std::swap(clip[0], clip[1]);
              for (const bool second_field : {false, true})
                converter->convert_into(clip[0], image->mutable_view(),
                                        {.matrix = Matrix::bt709, .deinterlace = method, .second_field = second_field});
              return GpuTime();
            }};
          });
    }
    table.run(run_.rounds);
  }

  void threads_table() {
    const Frame frame = noise(Format::p010, {3840, 2160});
    Table table = start("threads, 4K P010 in PQ to sRGB");
    add_ours(table, frame, 0, pq_to_srgb, ", one thread");
    table.add(
        ours_ + ", two threads", frame, 1.7, [&] { return into_memory(simd_for(run_, 2), frame, pq_to_srgb); },
        pq_to_srgb);
    table.run(run_.rounds / 3 + 1);
  }

  CpuRun run_;
  std::string ours_;
  std::list<check::Pattern> frames_;
};

double milliseconds_of(const Contender& contender, int runs) {
  std::vector<double> times;
  for (int run = 0; run < runs; ++run) {
    const auto start = std::chrono::steady_clock::now();
    contender.run();
    times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  return median(times);
}

std::vector<std::pair<std::string, Job>> single_options() {
  constexpr Size quarter{960, 540};
  std::vector<std::pair<std::string, Job>> jobs{
      {"bicubic chroma", {{.filter = Filter::bicubic}}},
      {"constant luminance", {{.matrix = Matrix::bt2020_cl}}},
      {"sequential fields", {{.field = Field::seq_tb}}},
      {"bob", {{.deinterlace = Deinterlace::bob}}},
      {"crop", {{.crop = Rect{1, 1, 1917, 1077}}}},
      {"mirrored", {{.flip = Flip::horizontal}}},
      {"dither", {{.dither = true}}},
      {"adjustments", {{.brightness = 0.1, .contrast = 0.9, .saturation = 0.8, .opacity = 0.5}}},
      {"region", {{.scale = quarter, .region = Region{-100.5, 200, 800, 450}}}},
      {"HLG to sRGB", {{.transfer = Transfer::hlg, .to_transfer = Transfer::srgb}}},
      {"BT.709 to Display P3", {{.to_primaries = Primaries::display_p3}}},
      {"to linear light", {{.to_transfer = Transfer::linear}, RgbFormat::rgba16f}}};
  for (const RgbFormat to : all<RgbFormat>()) {
    jobs.push_back({fmt::format("to {}", name(to)), {.to = to}});
    jobs.push_back({fmt::format("rotated, to {}", name(to)), {{.rotation = Rotation::cw90}, to}});
  }
  for (const Scaler scaler : all<Scaler>()) {
    for (const Size size : {Size{16, 9}, quarter, Size{2560, 1440}})
      jobs.push_back(
          {fmt::format("{} to {}x{}", name(scaler), size.width, size.height), {{.scale = size, .scaler = scaler}}});
  }
  return jobs;
}

}  // namespace

void print_cpu_tables(const CpuRun& run) { CpuTables(run).print(); }

void print_every_cpu_case(const CpuRun& run) {
  constexpr double target = 20;
  constexpr std::string_view line = "{:<40}{:>8}{:>14}{:>8}{:>8}  {}\n";
  const HeadlessOptions reference{.backend = Backend::cpu};
  std::pair<double, std::string> least{HUGE_VAL, ""};
  const auto print_row = [&](const std::string& label, const Contender& ours, const Contender& slow,
                             const auto& error) {
    io::check_not_interrupted();
    const double time = milliseconds_of(ours, 2 * run.rounds + 1);
    const double slow_time = milliseconds_of(slow, 1);
    const double speed = slow_time / time;
    least = std::min(least, {speed, label});
    fmt::print(line, "  " + label, fmt::format("{:.2f}", time), fmt::format("{:.0f}", slow_time),
               fmt::format("{:.0f}x", speed), fmt::format("{:.2f}", error()),
               speed >= target ? "" : fmt::format("{}x MISSED", target));
    std::fflush(stdout);
  };
  const auto print_to_rgb = [&](const std::string& label, Format format, const Job& job) {
    const check::Pattern pattern({format, size_1080p}, {check::PatternKind::noise});
    const Contender ours = into_memory(simd_for(run), pattern.frame(), job);
    print_row(label, ours, into_memory(reference, pattern.frame(), job),
              [&] { return check::compare(pattern.frame(), ours.result(), job.options).worst.error; });
  };
  const auto print_to_yuv = [&](const std::string& label, const RgbView& rgb, Format format, const Options& options) {
    const Contender ours = into_frame(simd_for(run), rgb, format, options);
    print_row(label, ours, into_frame(reference, rgb, format, options), ours.yuv_error);
  };

  fmt::print("\n");
  fmt::print(line, "simd: every format and option, 1080p", "ms", "reference ms", "speed", "error", "");
  for (const auto& [label, job] : single_options()) print_to_rgb("YUV420, " + label, Format::yuv420, job);
  for (const RgbFormat from : all<RgbFormat>()) {
    const Options options{.filter = Filter::bicubic, .flip = Flip::horizontal};
    print_to_yuv(fmt::format("{} to YUV420, bicubic, mirrored", name(from)), check::rgb_noise(from, size_1080p, 1),
                 Format::yuv420, options);
  }
  const RgbImage rgb = check::rgb_noise(RgbFormat::rgba8, size_1080p, 1);
  print_to_yuv("rgba8 to YUV420, constant luminance", rgb, Format::yuv420, {Matrix::bt2020_cl});
  for (const FormatInfo& format : formats()) {
    print_to_rgb(fmt::format("{} to rgba8", format.name), format.format, {});
    print_to_yuv(fmt::format("rgba8 to {}", format.name), rgb, format.format, Job{}.options);
  }
  fmt::print("The least speed is {:.0f}x, for {}.\n", least.first, least.second);
}

}  // namespace yuvgpu::bench
