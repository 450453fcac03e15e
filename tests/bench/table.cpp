#include "bench/table.hpp"

#include <algorithm>
#include <yuvgpu/check/compare.hpp>

#include "base/text.hpp"
#include "format/extent.hpp"
#include "tools/common/interrupt.hpp"

namespace yuvgpu::bench {
namespace {

using Milliseconds = std::chrono::duration<double, std::milli>;

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

}  // namespace

void Table::add(const std::string& label, const Frame& frame, double target, const std::function<Contender()>& make,
                const Job& job) {
  const auto wanted = split(filter_, ",");
  const auto in_label = [&](std::string_view part) { return contains_any_case(title_ + " " + label, part); };
  if (rows_.empty() || std::any_of(wanted.begin(), wanted.end(), in_label))
    rows_.push_back({label, frame, target, make, job});
}

void Table::run(int rounds) {
  if (rows_.size() < 2) return;
  for (auto row = rows_.begin(); row != rows_.end();) {
    try {
      row->contender = row->make();
      row->contender.run();
      ++row;
    } catch (const Error& error) {
      if (row == rows_.begin()) throw;
      fmt::print("{} is left out: {}\n", row->label, error.what());
      row = rows_.erase(row);
    }
  }
  for (int round = 0; round < rounds; ++round) {
    for (Row& row : rows_) {
      io::check_not_interrupted();
      row.contender.run();  // Untimed: it follows another contender.
      for (int i = 0; i < 5; ++i) {
        const auto start = std::chrono::steady_clock::now();
        const GpuTime gpu = row.contender.run();
        row.wall.push_back(Milliseconds(std::chrono::steady_clock::now() - start).count());
        if (gpu) row.gpu.push_back(Milliseconds(*gpu).count());
      }
    }
  }
  constexpr std::string_view line = "{:<50}{:>8}{:>8}{:>10}{:>8}{:>8}  {}\n";
  fmt::print("\n");
  fmt::print(line, title_, "ms", "GPU ms", "ns/pixel", "speed", "error", "target");
  for (const Row& row : rows_) {
    const double time = median(row.wall);
    const double per_pixel = 1e6 * time / static_cast<double>(area(row.frame.layout().size()));
    const double speed =
        1e6 * median(rows_[0].wall) / static_cast<double>(area(rows_[0].frame.layout().size())) / per_pixel;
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
