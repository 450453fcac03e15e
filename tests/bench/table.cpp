#include "bench/table.hpp"

#include <algorithm>
#include <yuvgpu/check/compare.hpp>

#include "core/numbers.hpp"
#include "core/text.hpp"

namespace yuvgpu::bench {
namespace {

using Milliseconds = std::chrono::duration<double, std::milli>;

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

}  // namespace

void Table::add(const std::string& label, const Frame& frame, double target, const std::function<Contender()>& make) {
  const auto wanted = split(filter_, ",");
  const auto in_label = [&](std::string_view part) { return contains_any_case(label, part); };
  if (!rows_.empty() && std::none_of(wanted.begin(), wanted.end(), in_label)) return;
  try {
    Contender contender = make();
    contender.run();
    rows_.push_back({label, frame, target, std::move(contender)});
  } catch (const Error& error) {
    if (rows_.empty()) throw;
    fmt::print("{} is left out: {}\n", label, error.what());
  }
}

void Table::run(int rounds) {
  for (int round = 0; round < rounds; ++round) {
    for (Row& row : rows_) {
      row.contender.run();  // Untimed: it follows another contender.
      for (int i = 0; i < 5; ++i) {
        const auto start = std::chrono::steady_clock::now();
        const GpuTime gpu = row.contender.run();
        row.wall.push_back(Milliseconds(std::chrono::steady_clock::now() - start).count());
        if (gpu) row.gpu.push_back(Milliseconds(*gpu).count());
      }
    }
  }
  constexpr std::string_view line = "{:<42}{:>8}{:>8}{:>10}{:>8}{:>8}  {}\n";
  fmt::print("\n");
  fmt::print(line, title_, "ms", "GPU ms", "ns/pixel", "speed", "error", "target");
  for (const Row& row : rows_) {
    const double time = median(row.wall);
    const double per_pixel = 1e6 * time / static_cast<double>(area(row.frame.layout().size()));
    const double speed =
        1e6 * median(rows_[0].wall) / static_cast<double>(area(rows_[0].frame.layout().size())) / per_pixel;
    const auto figure = [](double value) { return fmt::format("{:.2f}", value); };
    const std::string error =
        row.contender.result ? figure(check::compare(row.frame, row.contender.result(), {Matrix::bt709}).worst.error)
                             : "";
    fmt::print(line, "  " + row.label, figure(time), row.gpu.empty() ? "" : figure(median(row.gpu)), figure(per_pixel),
               figure(speed) + "x", error,
               row.target > 0 ? fmt::format("{:.2g}x {}", row.target, speed >= row.target ? "met" : "MISSED") : "");
  }
  std::fflush(stdout);
}

}  // namespace yuvgpu::bench
