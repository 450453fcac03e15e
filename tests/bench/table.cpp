#include "bench/table.hpp"

#include <algorithm>
#include <ctime>
#include <yuvgpu/check/compare.hpp>

#include "base/text.hpp"
#include "format/extent.hpp"
#include "io/interrupt.hpp"

namespace yuvgpu::bench {
namespace {

using Milliseconds = std::chrono::duration<double, std::milli>;

double milliseconds_on(Clock clock) {
  if (clock == Clock::processor) return 1e3 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
  return Milliseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

void Table::add(const std::string& label, const Frame& frame, double target, const std::function<Contender()>& make,
                const Job& job) {
  const auto wanted = split(filter_, ",");
  const auto in_label = [&](std::string_view part) { return contains_any_case(title_ + " " + label, part); };
  if (rows_.empty() || std::any_of(wanted.begin(), wanted.end(), in_label))
    rows_.push_back({label, frame, target, make, job, rows_.empty()});
}

void Table::add_peer(const std::string& label, const Frame& frame, const std::function<Contender()>& make,
                     const Job& job) {
  rows_.push_back({label, frame, 0, make, job, true});
}

void Table::run(int rounds) {
  if (std::ranges::all_of(rows_, &Row::is_peer)) return;
  for (auto row = rows_.begin(); row != rows_.end();) {
    try {
      row->contender = row->make();
      row->contender.run();
      ++row;
    } catch (const Error& error) {
      if (row->is_peer) throw;
      fmt::print("{} is left out: {}\n", row->label, error.what());
      row = rows_.erase(row);
    }
  }
  for (int round = 0; round < rounds; ++round) {
    for (Row& row : rows_) {
      io::check_not_interrupted();
      row.contender.run();  // Untimed: it follows another contender.
      for (int i = 0; i < 5; ++i) {
        const double start = milliseconds_on(clock_);
        const GpuTime gpu = row.contender.run();
        row.wall.push_back(milliseconds_on(clock_) - start);
        if (gpu) row.gpu.push_back(Milliseconds(*gpu).count());
      }
    }
  }
  constexpr std::string_view line = "{:<50}{:>8}{:>8}{:>10}{:>8}{:>8}  {}\n";
  fmt::print("\n");
  fmt::print(line, title_, "ms", "GPU ms", "ns/pixel", "speed", "error", "target");
  double peer_per_pixel = 0;
  for (const Row& row : rows_) {
    const double time = median(row.wall);
    const double per_pixel = 1e6 * time / static_cast<double>(area(row.frame.layout().size()));
    if (row.is_peer) peer_per_pixel = per_pixel;
    const double speed = peer_per_pixel / per_pixel;
    const auto figure = [](double value) { return fmt::format("{:.2f}", value); };
    std::string error = row.contender.yuv_error ? figure(row.contender.yuv_error()) : "";
    if (row.contender.result)
      error = figure(check::compare(row.frame, row.contender.result(), row.job.options).worst.error);
    fmt::print(line, "  " + row.label, figure(time), row.gpu.empty() ? "" : figure(median(row.gpu)), figure(per_pixel),
               figure(speed) + "x", error,
               row.target > 0 ? fmt::format("{:.2g}x {}", row.target, speed >= row.target ? "met" : "MISSED") : "");
  }
  std::fflush(stdout);
}

}  // namespace yuvgpu::bench
