#include <cstring>
#include <map>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "bench/table.hpp"
#include "cli/program.hpp"
#include "core/fail.hpp"
#include "io/values.hpp"
#include "support/rig.hpp"

namespace yuvgpu::bench {
namespace {

constexpr Options options{.matrix = Matrix::bt709};
constexpr Size full_hd{1920, 1080};

class Benchmark {
 public:
  explicit Benchmark(const cli::Arguments& arguments)
      : device_(arguments.get("--device").value_or("")),
        filter_(arguments.get("--only").value_or("")),
        rounds_(static_cast<int>(io::parse_count(arguments.get("--rounds").value_or("15"), "--rounds", 1, 1000))) {}

  void run() {
    const DeviceInfo device = open_headless(on(Backend::vulkan)).device();
    vulkan_name_ = device.name;
    fmt::print("{}{}\n{}\nNoise to RGBA8 with bilinear chroma. Times are medians; errors are the largest, in codes.\n",
               device.name, device.software ? ", a software driver" : "", device.driver);
    full_hd_table(Path::on_device);
    full_hd_table(Path::with_transfers);
    if (!filter_.empty()) return;
    for (const Path path : {Path::on_device, Path::with_transfers}) {
      Table table(path == Path::on_device ? "4K, planes on the device" : "4K, with upload and download", "");
      const Frame frame = noise(Format::yuv420m, {3840, 2160});
      table.add("libplacebo YUV420M", frame, 0, [&] { return placebo(frame, path, vulkan_name_); });
      for (const Backend backend : {Backend::vulkan, Backend::gl, Backend::gles}) add(table, backend, frame, path, 0);
      table.run(rounds_ / 3 + 1);
    }
    Table sizes("Speed for each pixel, with transfers", "");
    add(sizes, Backend::vulkan, noise(Format::yuv420m), Path::with_transfers, 0, " 1080p");
    add(sizes, Backend::vulkan, noise(Format::yuv420m, {7680, 4320}), Path::with_transfers, 1 / 1.5, " 8K");
    sizes.run(rounds_ / 3 + 1);
    print_process_figures(on(Backend::vulkan));
  }

 private:
  [[nodiscard]] HeadlessOptions on(Backend backend) const { return {backend, device_}; }

  Frame noise(Format format, Size size = full_hd) {
    return frames_
        .try_emplace({format, size.width}, FrameLayout(format, size), check::PatternOptions{check::PatternKind::noise})
        .first->second.frame();
  }

  Contender on_device(Backend backend, const Frame& frame, const PlanesOptions& planes = {}) {
    if (!rigs_[backend]) rigs_[backend] = test::make_rig(on(backend));
    const std::shared_ptr<test::Stream> stream = rigs_[backend]->stream(frame.layout(), {.planes = planes});
    stream->upload(frame);
    return {[=] { return stream->convert(options); }, [=] { return stream->read(); }};
  }

  /// The result is copied out of mapped memory, as libplacebo's is.
  [[nodiscard]] Contender with_transfers(Backend backend, const Frame& frame) const {
    const auto converter = std::make_shared<Headless>(open_headless(on(backend)));
    const auto image = std::make_shared<RgbImage>(RgbFormat::rgba8, frame.layout().size());
    const auto run = [=] {
      converter->submit(frame, options);
      std::memcpy(image->bytes().data(), converter->receive().bytes().data(), image->bytes().size());
      return converter->gpu_time();
    };
    return {run, [=] { return *image; }};
  }

  void add(Table& table, Backend backend, const Frame& frame, Path path, double target, const char* note = "") {
    table.add(fmt::format("yuvgpu {} {}{}", name(backend), info(frame.layout().format()).name, note), frame, target,
              [&] { return path == Path::on_device ? on_device(backend, frame) : with_transfers(backend, frame); });
  }

  void full_hd_table(Path path) {
    const bool resident = path == Path::on_device;
    const Frame frame = noise(Format::yuv420m);
    Table table(resident ? "1080p, planes on the device" : "1080p, with upload and download", filter_);
    table.add("libplacebo YUV420M", frame, 0, [&] { return placebo(frame, path, vulkan_name_); });
    for (const Backend backend : {Backend::vulkan, Backend::gl, Backend::gles}) {
      for (const Format format : {Format::yuv420m, Format::yvu420m})
        add(table, backend, noise(format), path, resident ? 5 : 3);
    }
    for (const Format format :
         {Format::yuv422m, Format::yvu422m, Format::m420, Format::yuv410, Format::yvu410, Format::nv12, Format::yuyv}) {
      add(table, Backend::vulkan, noise(format), path, resident ? 3.5 : 2.5);
    }
    for (const Format format : {Format::p010, Format::nv12_32l32}) add(table, Backend::vulkan, noise(format), path, 0);
    if (resident) {
      table.add("yuvgpu vulkan YUV420M, plain R8 planes", frame, 2.5,
                [&] { return on_device(Backend::vulkan, frame, {.host_sampled = true}); });
      table.add("the floor: vulkan, stores only", frame, 0, [&] { return store_floor(full_hd, on(Backend::vulkan)); });
    } else {
      table.add("libyuv on one CPU core, bilinear", frame, 0, [&] { return yuv_library(frame, true); });
      table.add("libyuv on one CPU core, unfiltered", frame, 0, [&] { return yuv_library(frame, false); });
      table.add("zimg on one CPU core, to planar RGB", frame, 0, [&] { return zimg(frame); });
    }
    table.run(rounds_);
  }

  std::string device_;
  std::string filter_;
  int rounds_;
  std::string vulkan_name_;
  std::map<std::pair<Format, int>, check::Pattern> frames_;
  std::map<Backend, std::unique_ptr<test::Rig>> rigs_;
};

}  // namespace
}  // namespace yuvgpu::bench

int main(int argc, char** argv) {
  using namespace yuvgpu::cli;
  const Command command{"yuvgpu-bench",
                        "Time yuvgpu beside libplacebo, libyuv and zimg",
                        Operands{},
                        {{"--device", "INDEX|NAME", "The GPU, as `yuvgpu devices` lists them"},
                         {"--only", "TEXT,...", "Just the 1080p rows whose label holds one of these"},
                         {"--rounds", "N", "Turns of five runs for each row; 15 unless given"}},
                        {"scripts/bench", "scripts/bench --only 'vulkan YUV420M'"}};
  return run_program({command}, argc, argv, [](const Arguments& arguments) {
    yuvgpu::bench::Benchmark(arguments).run();
    return Exit::done;
  });
}
