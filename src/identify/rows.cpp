#include "identify/rows.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/compiler.hpp"
#include "base/numbers.hpp"

namespace yuvgpu::identify {
namespace {

constexpr std::size_t shortest_row = 16;
constexpr std::size_t longest_row = 16384;

const std::array<float, 256> surprises = [] {
  std::array<float, 256> table{};
  for (std::size_t i = 0; i < table.size(); ++i) table[i] = std::log2(1.0F + static_cast<float>(i));
  return table;
}();

/// For each lag, the difference between windows spread over the samples and what lies that far after each. A window
/// counts by the square root of its difference, so that a few sharp edges do not outvote the rest.
std::vector<float> differences_by_lag(Bytes samples, std::size_t lags) {
  constexpr std::size_t window = 32;
  constexpr std::size_t windows = 250;
  const std::size_t room = std::min<std::size_t>(samples.size(), 8 << 20) - lags - window;
  std::vector<float> sums(lags);
  for (std::size_t n = 0; n < windows; ++n) {
    // Steps of the golden ratio fall into no rhythm with any width.
    const std::uint8_t* first =
        &samples[to_size(std::fmod(static_cast<double>(n) * 0.6180339887, 1.0) * static_cast<double>(room))];
    for (std::size_t lag = 1; lag < lags; ++lag) {
      int sum = 0;
      YUVGPU_DO_NOT_UNROLL  // Left as a loop, it becomes two vector instructions.
          for (std::size_t i = 0; i < window; ++i) sum += std::abs(first[i] - first[i + lag]);
      sums[lag] += std::sqrt(static_cast<float>(sum));
    }
  }
  return sums;
}

/// The deepest dips, best first.
std::vector<std::size_t> dips_of(const std::vector<float>& differences) {
  std::vector<std::size_t> dips;
  for (std::size_t lag = shortest_row; lag < differences.size(); ++lag) {
    // A multiple of 12 away is the same component in any packing.
    const std::size_t aside = round_up(lag / 4, std::size_t{12});
    const float before = differences[lag - aside];
    const float after = lag + aside < differences.size() ? differences[lag + aside] : before;
    if (differences[lag] < 0.9F * std::min(before, after)) dips.push_back(lag);
  }
  std::ranges::stable_sort(dips, {}, [&](std::size_t lag) { return differences[lag]; });
  std::vector<std::size_t> best;
  for (const std::size_t lag : dips) {
    const auto same_dip = [&](std::size_t other) { return 8 * (std::max(lag, other) - std::min(lag, other)) < other; };
    if (best.size() < 3 && std::ranges::none_of(best, same_dip)) best.push_back(lag);
  }
  return best;
}

}  // namespace

float surprise(std::uint8_t a, std::uint8_t b) { return surprises[to_size(std::abs(a - b))]; }

double mean_surprise(Bytes samples, std::size_t start, std::size_t count, std::size_t lag) {
  constexpr std::size_t most = 400;
  const std::size_t step = count / most | 1U;
  float sum = 0;
  float taken = 0;
  for (std::size_t at = std::max(start, lag); at < std::min(start + count, samples.size()); at += step) {
    sum += surprise(samples[at], samples[at - lag]);
    ++taken;
  }
  return sum / std::max(taken, 1.0F);
}

std::vector<std::size_t> row_periods(Bytes samples, std::size_t expected) {
  if (samples.size() < 16 * shortest_row) return {};
  const std::vector<std::size_t> dips =
      dips_of(differences_by_lag(samples, std::min(longest_row + 1, samples.size() / 4)));
  if (dips.empty()) return {};
  if (dips.front() == expected) return {expected};
  std::set<std::size_t> periods(dips.begin(), dips.end());
  // Slanted lines move a dip a little. Interlacing and M420 make rows that are two or three apart the most alike.
  const std::size_t best = dips.front();
  for (std::size_t near = best - 6; near <= best + 6; ++near) periods.insert(near);
  periods.insert({best / 2, best / 3, 2 * best});
  return {periods.begin(), periods.end()};
}

double seam_strength(Bytes samples, std::size_t start, std::size_t stride_before, std::size_t stride) {
  if (start < 3 * stride_before || start + 3 * stride > samples.size()) return 0;
  const auto row = [&](std::size_t at, std::size_t length) { return mean_surprise(samples, at, length, length); };
  const double above =
      std::max(row(start - stride_before, stride_before), row(start - 2 * stride_before, stride_before));
  const double below = std::max(row(start + stride, stride), row(start + 2 * stride, stride));
  return row(start, stride) - std::max(above, below);
}

std::vector<int> seam_rows(Bytes samples, std::size_t stride) {
  constexpr std::size_t most_rows = 4400;
  constexpr double clear = 0.8;
  std::vector<double> by_row(std::min(samples.size() / stride, most_rows));
  for (std::size_t row = 1; row < by_row.size(); ++row)
    by_row[row] = mean_surprise(samples, row * stride, stride, stride);
  std::vector<int> rows;
  for (std::size_t row = 8; row + 2 < by_row.size() && rows.size() < 5; ++row) {
    if (by_row[row] > clear + std::max({by_row[row - 2], by_row[row - 1], by_row[row + 1], by_row[row + 2]}))
      rows.push_back(static_cast<int>(row));
  }
  return rows;
}

}  // namespace yuvgpu::identify
