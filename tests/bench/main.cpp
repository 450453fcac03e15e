#include <cstring>
#include <map>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/check/to_yuv.hpp>
#include <yuvgpu/jpeg/decoder.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "base/fail.hpp"
#include "bench/table.hpp"
#include "bench/wall/wall.hpp"
#include "options/values.hpp"
#include "support/own_shader.hpp"
#include "support/rig.hpp"
#include "support/screen.hpp"
#include "tools/common/program.hpp"

namespace yuvgpu::bench {
namespace {

constexpr Size hd{1280, 720};
constexpr Size full_hd{1920, 1080};
constexpr Size ultra_hd{3840, 2160};
constexpr std::array other_formats{Format::yuv422m, Format::m420, Format::yuv410,
                                   Format::nv12,    Format::yuyv, Format::p010};

/// One of our own rows.
struct Ours {
  Backend backend = Backend::vulkan;
  Stage stage = Stage::automatic;
  PlanesOptions planes{};
  Job job{};
};

class Benchmark {
 public:
  explicit Benchmark(const cli::Arguments& arguments)
      : device_(arguments.get("--device").value_or("")),
        instruction_set_(arguments.get("--instruction-set").value_or("")),
        filter_(arguments.get("--only").value_or("")),
        rounds_(static_cast<int>(options::parse_count(arguments.get("--rounds").value_or("15"), "--rounds", 1, 1000))) {
  }

  void run() {
    if (filter_ == "every") return print_every_cpu_case({filter_, rounds_, instruction_set_});
    fmt::print("Noise to RGBA8 with bilinear chroma. Times are medians; errors are the largest, in codes.\n");
    print_cpu_tables({filter_, rounds_, instruction_set_});
    if (filter_.starts_with("simd") && filter_.find(',') == std::string::npos) return;

    const DeviceInfo device = open_headless(on(Backend::vulkan)).device();
    vulkan_name_ = device.name;
    fmt::print("\n{}{}\n{}\n", device.name, device.software ? ", a software driver" : "", device.driver);
    if (filter_.empty() || filter_ == "first") print_first_frame_times(noise(Format::yuv420m), on(Backend::vulkan));
    for (const Stage stage : {Stage::automatic, Stage::fragment}) {
      if (filter_ == "cold") print_first_frame_on_screen(noise(Format::yuv420m), on(Backend::gles, stage));
    }
    if (filter_.empty() || filter_ == "wall") wall_tables();
    if (filter_.empty() || filter_ == "zone") print_zone_plate_patterns(on(Backend::vulkan), vulkan_name_);
    screen_table("On screen, unscaled", full_hd, {5, 5, 0.9, 0.95});
    screen_table("On screen, 1080p to 720p", hd, {1, 1.2, 0.4, 0.95});
    screen_table("On screen, 1080p to 1440p", {2560, 1440}, {1.6, 1.6, 0.5, 0.95});
    hdr_table();
    deinterlacing_table();
    on_device_table();
    job_table("Scaled, 1080p to 720p", full_hd, {{.matrix = Matrix::bt709, .scale = hd}});
    job_table("Scaled, 4K to 1080p", ultra_hd, {{.matrix = Matrix::bt709, .scale = full_hd}});
    job_table("Scaled, 720p to 1080p", hd, {{.matrix = Matrix::bt709, .scale = full_hd}});
    const Job lanczos{{.matrix = Matrix::bt709, .scale = full_hd, .scaler = Scaler::lanczos}};
    job_table("Lanczos, 720p to 1080p", hd, lanczos, 1.5);
    job_table("Lanczos, 4K to 1080p", ultra_hd, lanczos, 1.5);
    without_antialiasing_table();
    thumbnail_table();
    job_table("Bicubic chroma, 1080p", full_hd, {{.matrix = Matrix::bt709, .filter = Filter::bicubic}});
    job_table("To rgba16f, 1080p", full_hd, {.to = RgbFormat::rgba16f});
    job_table("Unscaled, 4K", ultra_hd, {}, 4);
    transfers_table();
    to_yuv_table();
    jpeg_table();
    if (filter_.empty() || filter_ == "tool") print_process_figures(on(Backend::vulkan));
  }

 private:
  [[nodiscard]] HeadlessOptions on(Backend backend, Stage stage = Stage::automatic) const {
    return {.backend = backend, .device = device_, .stage = stage};
  }

  Frame noise(Format format, Size size = full_hd) {
    return frames_
        .try_emplace({format, size.width}, FrameLayout(format, size), check::PatternOptions{check::PatternKind::noise})
        .first->second.frame();
  }

  test::Rig& rig_for(Backend backend, Stage stage = Stage::automatic) {
    std::unique_ptr<test::Rig>& rig = rigs_[{backend, stage}];
    if (!rig) rig = test::make_rig(on(backend, stage));
    return *rig;
  }

  Contender on_device(const Frame& frame, const Ours& how) {
    const test::TargetKind kind =
        how.job.to == RgbFormat::rgba16f ? test::TargetKind::rgba16f : test::TargetKind::rgba8;
    const std::shared_ptr<test::Stream> stream =
        rig_for(how.backend, how.stage)
            .stream(frame.layout(), {kind, output_size(how.job.options, frame.layout().size()), how.planes});
    stream->upload(frame);
    return {[=] { return stream->convert(how.job.options); }, [=] { return stream->read(); }};
  }

  /// The result is copied out of mapped memory, as the peers' are.
  [[nodiscard]] Contender with_transfers(Backend backend, const Frame& frame) const {
    const auto converter = std::make_shared<Headless>(open_headless(on(backend)));
    const auto image = std::make_shared<RgbImage>(RgbFormat::rgba8, frame.layout().size());
    const auto run = [=] {
      converter->submit(frame, Job{}.options);
      std::memcpy(image->bytes().data(), converter->receive().bytes().data(), image->bytes().size());
      return converter->gpu_time();
    };
    return {run, [=] { return *image; }};
  }

  Table start_table(const std::string& title, const Frame& frame, Path path, const Job& job = {}) {
    Table table(title, filter_);
    table.add(
        "libplacebo YUV420M", frame, 0, [=, this] { return placebo(frame, path, vulkan_name_, job); }, job);
    return table;
  }

  void add(Table& table, const Frame& frame, double target, const Ours& how, const char* note = "") {
    table.add(
        fmt::format("yuvgpu {} {}{}", name(how.backend), info(frame.layout().format()).name, note), frame, target,
        [=, this] { return on_device(frame, how); }, how.job);
  }

  /// The targets are for exact and then display quality, in the automatic and then the fragment stage.
  void screen_table(const std::string& title, Size size, const std::array<double, 4>& targets) {
    const Frame frame = noise(Format::yuv420m);
    Table table(title, filter_);
    const Job exact{{.matrix = Matrix::bt709, .scale = size}};
    table.add(
        "a shader of one's own, gles", frame, 0,
        [&] {
          const auto rig = std::make_shared<test::GlRig>(on(Backend::gles));
          const auto own = std::make_shared<test::OwnShader>(*rig, frame, size);
          return Contender{[rig, own] { return own->draw(), GpuTime(); }, [rig, own] { return own->read(); }};
        },
        exact);
    auto target = targets.begin();
    for (const Stage stage : {Stage::automatic, Stage::fragment}) {
      for (const Quality quality : all<Quality>()) {
        Job job = exact;
        job.options.quality = quality;
        // These are the planes that a stream chooses.
        const PlanesOptions planes{plan::wants_filtering(job.options, stage == Stage::fragment) &&
                                   (stage == Stage::fragment || size != full_hd)};
        add(table, frame, *target++, {Backend::gles, stage, planes, job},
            fmt::format(", {}, {} stage", name(quality), name(stage)).c_str());
      }
    }
    table.run(rounds_);
  }

  void wall_tables() const {
    const wall::Devices devices{vulkan_name_, on(Backend::gl)};
    wall::print_tour_table(devices);
    wall::print_grid_table(devices, (rounds_ + 4) / 5);  // A repaint takes a software driver up to a second.
  }

  void hdr_table() {
    const Frame frame = noise(Format::p010);
    const Job job{{.matrix = Matrix::bt2020, .transfer = Transfer::pq, .to_transfer = Transfer::srgb}};
    Table table("HDR, 1080p PQ to sRGB", filter_);
    table.add(
        "libplacebo P010, BT.2390", frame, 0, [&] { return placebo(frame, Path::on_device, vulkan_name_, job); }, job);
    for (const Backend backend : {Backend::vulkan, Backend::gles})
      add(table, frame, 2, {.backend = backend, .job = job});
    table.run(rounds_);
  }

  void deinterlacing_table() {
    const Frame frame = noise(Format::yuv420m);
    const check::Pattern earlier(frame.layout(), {.kind = check::PatternKind::noise, .frame = 1});
    for (const Backend backend : {Backend::vulkan, Backend::gles}) {
      Table table(fmt::format("Deinterlacing, two pictures of 1080i, {}", name(backend)), filter_);
      for (const auto& [method, most_cost] : {std::pair(Deinterlace::off, 0.0), std::pair(Deinterlace::bob, 1.5),
                                              std::pair(Deinterlace::adaptive, 4.0)}) {
        table.add(
            fmt::format("yuvgpu, {}", name(method)), frame, most_cost > 0 ? 1 / most_cost : 0,
            [&, deinterlace = method] {
              const std::shared_ptr<test::Stream> stream = rig_for(backend).stream(frame.layout());
              stream->upload(frame);
              stream->upload_earlier(earlier.frame());
              return Contender{[=] {
                for (const bool second_field : {false, true})
                  stream->convert({.matrix = Matrix::bt709, .deinterlace = deinterlace, .second_field = second_field});
                return GpuTime();
              }};
            });
      }
      table.run(rounds_);
    }
  }

  void on_device_table() {
    const Frame frame = noise(Format::yuv420m);
    const PlanesOptions plain{.host_sampled = true};
    Table table = start_table("1080p, planes on the device", frame, Path::on_device);
    for (const Backend backend : {Backend::vulkan, Backend::gl, Backend::gles}) add(table, frame, 4, {backend});
    add(table, frame, 3, {.planes = plain}, ", plain planes");
    add(table, frame, 3, {.job = {{.matrix = Matrix::bt709, .field = Field::woven}}}, ", woven fields");
    add(table, frame, 3, {.job = {{.matrix = Matrix::bt709, .rotation = Rotation::cw90}}}, ", rotated");
    for (const Backend backend : {Backend::gl, Backend::gles})
      add(table, frame, 1.5, {backend, Stage::fragment}, ", fragment stage");
    for (const Format format : other_formats) {
      add(table, noise(format), 0, {});
      add(table, noise(format), 0, {.planes = plain}, ", plain planes");
    }
    add(table, noise(Format::nv12_32l32), 0, {});
    table.add("the floor: vulkan, image stores only", frame, 0,
              [this] { return store_floor(full_hd, on(Backend::vulkan)); });
    table.run(rounds_);
  }

  void job_table(const std::string& title, Size size, const Job& job, double target = 2) {
    const Frame frame = noise(Format::yuv420m, size);
    Table table = start_table(title, frame, Path::on_device, job);
    for (const Backend backend : {Backend::vulkan, Backend::gles})
      add(table, frame, target, {.backend = backend, .job = job});
    table.run(size == ultra_hd ? rounds_ / 3 + 1 : rounds_);
  }

  void without_antialiasing_table() {
    const Frame frame = noise(Format::yuv420m, ultra_hd);
    const Options antialiased{.matrix = Matrix::bt709, .scale = Size{640, 360}};
    Options bilinear = antialiased;
    bilinear.antialias = false;
    Options nearest = antialiased;
    nearest.scaler = Scaler::nearest;
    Table table = start_table("Without antialiasing, 4K to 360p", frame, Path::on_device, {bilinear});
    add(table, frame, 0, {.job = {bilinear}}, ", bilinear");
    add(table, frame, 0, {.job = {nearest}}, ", nearest");
    add(table, frame, 0, {.job = {antialiased}}, ", antialiased after all");
    table.run(rounds_ / 3 + 1);
  }

  /// Each run uploads the frame too, as a stream's draw() does.
  void thumbnail_table() {
    constexpr Rect viewport{0, 0, 16, 9};
    const Frame progressive = noise(Format::yuv420m);
    const Frame interlaced = progressive.described({.field = Field::woven});
    Table table("Thumbnail, 1080 rows drawn at 16x9 on Vulkan", filter_);
    const auto add_drawn = [&](const std::string& label, const Frame& frame, const Display& display) {
      const auto make = [=, this] {
        const std::shared_ptr<test::Screen> screen = test::make_screen(on(Backend::vulkan));
        Contender drawn{[=] { return screen->draw(frame, viewport, display), GpuTime(); }};
        // The table's reference has no earlier frame, which the adaptive deinterlacer needs.
        if (display.deinterlace != Deinterlace::adaptive)
          drawn.result = [=] { return test::part_of(screen->read(), viewport); };
        return drawn;
      };
      table.add(label, frame, 0, make, {draw_options(frame, {viewport.width, viewport.height}, display)});
    };
    add_drawn("progressive", progressive, {.deinterlace = Deinterlace::off});
    for (const Deinterlace method : all<Deinterlace>())
      add_drawn(fmt::format("interlaced, {}", name(method)), interlaced, {.deinterlace = method});
    table.run(rounds_);
  }

  /// Our rows write a mapped buffer and no image, so they do less on the device than the rows above, or the floor.
  void transfers_table() {
    const Frame frame = noise(Format::yuv420m);
    Table table = start_table("1080p, from memory to memory", frame, Path::with_transfers);
    for (const Backend backend : {Backend::vulkan, Backend::gl, Backend::gles}) {
      table.add(fmt::format("yuvgpu {}, with no RGB image between", name(backend)), frame, 3,
                [=, this] { return with_transfers(backend, frame); });
    }
    table.add("GStreamer glcolorconvert", frame, 0, [&] { return gl_color_convert(frame); });
    table.run(rounds_);
  }

  /// The RGB is what the frame converts to.
  Contender to_yuv(const Frame& frame, Backend backend, Format format, test::YuvPlace place) {
    const std::shared_ptr<test::Stream> stream = rig_for(backend).stream(frame.layout());
    stream->upload(frame);
    stream->convert(Job{}.options);
    const std::shared_ptr<test::YuvStream> back = stream->back_to_yuv({format, full_hd}, place);
    return {.run = [=] { return back->convert(Job{}.options); },
            .yuv_error =
                [=] { return check::compare_yuv(stream->read(), back->read().frame(), Job{}.options).worst.error; }};
  }

  void to_yuv_table() {
    using test::YuvPlace;
    const Frame frame = noise(Format::yuv420m);
    const RgbImage rgb = open_headless(on(Backend::vulkan)).convert(frame, Job{}.options);
    Table table("RGBA8 to YUV, 1080p, on the device", filter_);
    table.add("libplacebo YUV420, mean of a block", frame, 0,
              [&] { return placebo_to_yuv(rgb, Filter::nearest, vulkan_name_); });
    table.add("libplacebo YUV420, triangle", frame, 0,
              [&] { return placebo_to_yuv(rgb, Filter::bilinear, vulkan_name_); });
    const auto add_ours = [&](Backend backend, Format format, YuvPlace place) {
      table.add(fmt::format("yuvgpu {} {}, to {}", name(backend), info(format).name,
                            place == YuvPlace::buffer ? "a buffer" : "images"),
                frame, 2, [=, this] { return to_yuv(frame, backend, format, place); });
    };
    for (const Backend backend : {Backend::vulkan, Backend::gles}) add_ours(backend, Format::yuv420, YuvPlace::planes);
    add_ours(Backend::vulkan, Format::nv12, YuvPlace::buffer);
    table.run(rounds_);
  }

  void jpeg_table() {
    constexpr double target = 1 / 1.15;
    const std::vector<std::uint8_t> image = webcam_jpeg(full_hd);
    jpeg::Decoder decoder;
    const Frame frame = decoder.decode(image);
    Table table(fmt::format("MJPEG, 1080p 4:2:2 in {} kB", image.size() / 1000), filter_);
    table.add("libjpeg-turbo, to planes", frame, 0, [&] { return turbojpeg_to_planes(image, full_hd); });
    for (const Backend backend : {Backend::vulkan, Backend::gles}) {
      table.add(fmt::format("yuvgpu {}, decoded and uploaded", name(backend)), frame, target, [&, backend] {
        const std::shared_ptr<test::Stream> stream = rig_for(backend).stream(frame.layout());
        return Contender{[&, stream] { return stream->upload(decoder.decode(image)), GpuTime(); }};
      });
    }
    table.run(rounds_);
  }

  std::string device_;
  std::string instruction_set_;
  std::string filter_;
  int rounds_;
  std::string vulkan_name_;
  std::map<std::pair<Format, int>, check::Pattern> frames_;
  std::map<std::pair<Backend, Stage>, std::unique_ptr<test::Rig>> rigs_;
};

}  // namespace
}  // namespace yuvgpu::bench

int main(int argc, char** argv) {
  using namespace yuvgpu::cli;
  const Command command{"yuvgpu-bench",
                        "Time yuvgpu beside a hand-written shader, libplacebo, FFmpeg, GStreamer, libyuv and zimg",
                        Operands{},
                        {{"--device", "INDEX|NAME", "The GPU, as `yuvgpu devices` lists them"},
                         {"--instruction-set", "NAME", "The device of the simd backend; the fastest unless given"},
                         {"--only", "TEXT,...",
                          "Just the rows whose table or label holds one of these; or `first` or `cold`, for the first "
                          "frame beside libplacebo or a shader of one's own; or `wall`, for many cameras in one "
                          "attachment; or `zone`, for aliasing on a zone plate; or `every`, for each format and option "
                          "on the CPU; or `tool`, for its start and its memory"},
                         {"--rounds", "N", "Turns of five runs for each row; 15 unless given"}},
                        {"scripts/bench", "scripts/bench --only simd", "scripts/bench --only 'vulkan YUV420M'"}};
  return run_program({command}, argc, argv, [](const Arguments& arguments) {
    yuvgpu::bench::Benchmark(arguments).run();
    return Exit::done;
  });
}
