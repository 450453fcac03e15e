#include <cstdlib>
#include <yuvgpu/check/pattern.hpp>

#include "bench/wall/counting.hpp"
#include "bench/wall/measure.hpp"
#include "bench/wall/shared_device.hpp"
#include "io/interrupt.hpp"

namespace yuvgpu::bench::wall {
namespace {

struct Model {
  check::Pattern pattern;
  Description description{};
};

std::vector<Model> mixed_models() {
  const auto pattern = [](Format format, Size size) { return check::Pattern(FrameLayout(format, size)); };
  return {{pattern(Format::nv12, {1920, 1080})},
          {pattern(Format::yuv420, {1280, 720})},
          {pattern(Format::yuyv, {640, 480})},
          {pattern(Format::yuv422m, {640, 360}), {.range = Range::full}},
          {pattern(Format::uyvy, {720, 576}), {.field = Field::woven, .pixel_aspect = Size{59, 54}}},
          {pattern(Format::p010, {1920, 1080}),
           {.matrix = Matrix::bt2020, .primaries = Primaries::bt2020, .transfer = Transfer::pq}}};
}

/// Mesa would otherwise find the shaders of an earlier tour on disk. It reads the variable when a device is opened.
class NoShaderCache {
 public:
  NoShaderCache() {
    if (const char* value = std::getenv(variable)) before_ = value;
    ::setenv(variable, "true", 1);
  }
  NoShaderCache(const NoShaderCache&) = delete;
  NoShaderCache& operator=(const NoShaderCache&) = delete;
  ~NoShaderCache() { ::setenv(variable, before_.c_str(), 1); }

 private:
  static constexpr const char* variable = "MESA_SHADER_CACHE_DISABLE";
  std::string before_ = "false";
};

struct Lap {
  double longest_cpu = 0;
  double longest = 0;
};

/// All cameras in grids of three sizes, and then each in turn over the whole wall while the others are small.
std::vector<std::vector<Rect>> tour_stops(int cameras) {
  std::vector<std::vector<Rect>> stops;
  const auto add_grid = [&](int columns) {
    std::vector<Rect>& viewports = stops.emplace_back();
    for (int i = 0; i < cameras; ++i) viewports.push_back(tile_in_grid(i, columns));
  };
  for (const int columns : {3, 4, 6}) add_grid(columns);
  for (int large = 0; large < cameras; ++large) {
    add_grid(8);
    stops.back()[static_cast<std::size_t>(large)] = tile_in_grid(0, 1);
  }
  return stops;
}

/// Each repaint has new frames, and is waited for so that its time is its own.
Lap run_lap(Wall& wall, std::vector<Camera>& cameras) {
  Lap lap;
  for (const std::vector<Rect>& viewports : tour_stops(static_cast<int>(cameras.size()))) {
    for (int repaint = 0; repaint < 3; ++repaint) {
      io::check_not_interrupted();
      for (std::size_t i = 0; i < cameras.size(); ++i) {
        advance(cameras[i]);
        cameras[i].viewport = viewports[i];
      }
      const double start = milliseconds_on(CLOCK_MONOTONIC);
      lap.longest_cpu = std::max(lap.longest_cpu, timed_repaint(wall, cameras));
      wall.finish();
      lap.longest = std::max(lap.longest, milliseconds_on(CLOCK_MONOTONIC) - start);
    }
  }
  return lap;
}

constexpr std::string_view tour_line = "{:<42}{:>10}{:>8}{:>12}{:>16}{:>12}{:>16}\n";

void print_tour(const std::string& backend, Wall& wall, const std::vector<Model>& models, bool prepares) {
  std::vector<Camera> cameras;
  cameras.reserve(models.size());
  for (const Model& model : models) cameras.push_back({model.pattern.frame().described(model.description)});

  counts() = {};
  const double start = milliseconds_on(CLOCK_MONOTONIC);
  if (prepares) {
    for (const Camera& camera : cameras) wall.prepare(camera.frame);
  }
  const double preparing = milliseconds_on(CLOCK_MONOTONIC) - start;
  const std::uint64_t built_before = std::exchange(counts(), {}).pipelines;
  const Lap first = run_lap(wall, cameras);
  const Lap second = run_lap(wall, cameras);

  const auto figure = [](double value) { return fmt::format("{:.0f}", value); };
  fmt::print(tour_line, fmt::format("  yuvgpu {}, {} prepare()", backend, prepares ? "with" : "without"), built_before,
             figure(preparing), counts().pipelines, figure(first.longest_cpu), figure(first.longest),
             figure(second.longest));
  std::fflush(stdout);
}

}  // namespace

void print_tour_table(const Devices& devices) {
  const NoShaderCache no_cache;
  const std::vector<Model> models = mixed_models();
  fmt::print("\n{:<42}{:>18}{:>40}{:>16}\n", "A tour of 6 mixed cameras", "before playback", "in playback",
             "in a second lap");
  fmt::print(tour_line, "", "pipelines", "ms", "pipelines", "longest CPU ms", "longest ms", "longest ms");
  for (const bool prepares : {false, true}) {
    const SharedDevice device(devices.vulkan_name);
    print_tour("vulkan", *make_vulkan_wall(device, VulkanWay::renderer), models, prepares);
  }
  try {
    for (const bool prepares : {false, true}) print_tour("gl", *make_gl_wall(devices.gl), models, prepares);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::unavailable) throw;
    fmt::print("GL is left out: {}\n", error.what());
  }
}

}  // namespace yuvgpu::bench::wall
