#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "bench/wall/counting.hpp"
#include "bench/wall/measure.hpp"
#include "bench/wall/shared_device.hpp"
#include "io/interrupt.hpp"

namespace yuvgpu::bench::wall {
namespace {

constexpr int grid_columns = 4;
constexpr int repaints_in_turn = frames_in_flight + 1;

/// For one kind of repaint.
struct Costs {
  std::vector<double> cpu{};         ///< Of each repaint.
  std::vector<double> elapsed{};     ///< The mean of each turn.
  std::uint64_t uploaded_bytes = 0;  ///< The most in any repaint.
};

struct GridRow {
  std::string label;
  std::unique_ptr<Wall> wall;
  std::vector<Camera> cameras;
  Counts total{};
  Costs with_new_frames{};
  Costs with_old_frames{};
};

/// Adds the calls that were counted since the last time to the row's.
void collect_counts(GridRow& row) {
  const Counts latest = std::exchange(counts(), {});
  row.total.pipelines += latest.pipelines;
  row.total.allocations += latest.allocations;
  row.total.callbacks += latest.callbacks;
}

GridRow start_row(const std::string& label, std::unique_ptr<Wall> wall, const Frame& frame) {
  GridRow row{label, std::move(wall), {}};
  for (int i = 0; i < grid_columns * grid_columns; ++i)
    row.cameras.push_back({frame, true, tile_in_grid(i, grid_columns)});
  collect_counts(row);
  return row;
}

void take_turn(GridRow& row, bool has_new_frames, Costs& costs) {
  io::check_not_interrupted();
  const double start = milliseconds_on(CLOCK_MONOTONIC);
  for (int i = 0; i < repaints_in_turn; ++i) {
    for (Camera& camera : row.cameras) {
      camera.is_new = false;
      if (has_new_frames) advance(camera);
    }
    costs.cpu.push_back(timed_repaint(*row.wall, row.cameras));
    costs.uploaded_bytes = std::max(costs.uploaded_bytes, counts().uploaded_bytes);
    collect_counts(row);
  }
  row.wall->finish();
  costs.elapsed.push_back((milliseconds_on(CLOCK_MONOTONIC) - start) / repaints_in_turn);
}

/// The mean error of the worst tile, in codes. It shows that each row has drawn the same wall.
double worst_tile_error(const GridRow& row, const RgbView& expected) {
  const RgbImage drawn = row.wall->read();
  double worst = 0;
  for (const Camera& camera : row.cameras) {
    const Rect& tile = camera.viewport;
    double sum = 0;
    for (int y = 0; y < tile.height; ++y) {
      const Bytes wanted = expected.row(y);
      const Bytes found = drawn.view().row(tile.y + y).subspan(4 * static_cast<std::size_t>(tile.x));
      for (std::size_t i = 0; i < wanted.size(); ++i) sum += std::abs(wanted[i] - found[i]);
    }
    worst = std::max(worst, sum / (3.0 * tile.width * tile.height));
  }
  return worst;
}

void print_rows(const std::vector<GridRow>& rows, const Frame& frame) {
  const Rect tile = tile_in_grid(0, grid_columns);
  const RgbImage expected =
      open_headless({.backend = Backend::cpu}).convert(frame, {.scale = Size{tile.width, tile.height}});

  constexpr std::string_view line = "{:<42}{:>10}{:>18}{:>11}{:>8}{:>8}{:>11}{:>8}{:>8}{:>7}\n";
  fmt::print("\n{:<70}{:>27}{:>27}\n", "A wall of 16 1080p NV12 cameras", "with no new frame", "with 16 new frames");
  fmt::print(line, "", "pipelines", "vkAllocateMemory", "bytes up", "CPU ms", "ms", "bytes up", "CPU ms", "ms",
             "error");
  const auto figure = [](double value) { return fmt::format("{:.2f}", value); };
  for (const GridRow& row : rows) {
    std::string allocations = std::to_string(row.total.allocations);
    if (row.total.callbacks > 0) allocations += fmt::format(", {} callbacks", row.total.callbacks);
    const bool has_no_count = row.total.allocations + row.total.callbacks == 0;
    if (has_no_count) allocations = "-";
    const Costs& still = row.with_old_frames;
    const Costs& moving = row.with_new_frames;
    fmt::print(line, "  " + row.label, row.total.pipelines, allocations, still.uploaded_bytes,
               figure(median_of(still.cpu)), figure(median_of(still.elapsed)), moving.uploaded_bytes,
               figure(median_of(moving.cpu)), figure(median_of(moving.elapsed)),
               figure(worst_tile_error(row, expected)));
  }
  std::fflush(stdout);
}

}  // namespace

void print_grid_table(const Devices& devices, int rounds) {
  const check::Pattern pattern(FrameLayout(Format::nv12, {1920, 1080}));
  const Frame frame = pattern.frame();
  const SharedDevice device(devices.vulkan_name);
  counts() = {};

  std::vector<GridRow> rows;
  rows.push_back(start_row("libplacebo, fast parameters", make_placebo_wall(device, PlaceboWay::fast), frame));
  // It shares libplacebo's allocator with the first row, and may fill that row's blocks.
  rows.push_back(start_row("libplacebo, antialiased", make_placebo_wall(device, PlaceboWay::antialiased), frame));
  rows.push_back(start_row("yuvgpu vulkan, Renderer", make_vulkan_wall(device, VulkanWay::renderer), frame));
  rows.push_back(start_row("yuvgpu vulkan, Renderer, Host::memory",
                           make_vulkan_wall(device, VulkanWay::renderer_with_callbacks), frame));
  rows.push_back(
      start_row("yuvgpu vulkan, 16 of Stream(host, 3)", make_vulkan_wall(device, VulkanWay::separate_streams), frame));
  try {
    rows.push_back(start_row("yuvgpu gl, Renderer", make_gl_wall(devices.gl), frame));
  } catch (const Error& error) {
    fmt::print("GL is left out: {}\n", error.what());
  }

  for (GridRow& row : rows) {
    Costs warming_up;
    take_turn(row, true, warming_up);
  }
  // The rows take turns, so that a change in the machine's load hits all of them alike.
  for (int round = 0; round < rounds; ++round) {
    for (GridRow& row : rows) {
      take_turn(row, true, row.with_new_frames);
      take_turn(row, false, row.with_old_frames);
    }
  }
  print_rows(rows, frame);
}

}  // namespace yuvgpu::bench::wall
