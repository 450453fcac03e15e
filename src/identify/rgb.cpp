#include "identify/rgb.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace yuvgpu::identify {
namespace {

/// Changes are measured over this many bytes, which is whole pixels of either size, and enough to outweigh rounding.
constexpr std::size_t span = 12;

/// Sums over the bytes at one place in each group of `span`.
struct Sums {
  double count = 0;
  double step_to_next = 0;
  double step_to_third = 0;
  double same_as_next = 0;
  double same_as_fourth = 0;
  double change_squared = 0;
  double change_times_next = 0;

  Sums& operator+=(const Sums& other) {
    count += other.count;
    step_to_next += other.step_to_next;
    step_to_third += other.step_to_third;
    same_as_next += other.same_as_next;
    same_as_fourth += other.same_as_fourth;
    change_squared += other.change_squared;
    change_times_next += other.change_times_next;
    return *this;
  }
};

std::array<Sums, span> measure(Bytes head) {
  constexpr std::size_t most_groups = 40000;
  std::array<Sums, span> places{};
  for (std::size_t start = 0; start + 2 * span < head.size(); start += span * (head.size() / span / most_groups + 1)) {
    for (std::size_t place = 0; place < span; ++place) {
      const auto at = [&](std::size_t distance) { return double{1.0 * head[start + place + distance]}; };
      const double change = at(span) - at(0);
      places[place] += {1,
                        std::abs(at(1) - at(0)),
                        std::abs(at(3) - at(0)),
                        at(1) == at(0) ? 1.0 : 0.0,
                        at(4) == at(0) ? 1.0 : 0.0,
                        change * change,
                        change * (at(span + 1) - at(1))};
    }
  }
  return places;
}

template <std::size_t bytes_in_pixel>
std::array<Sums, bytes_in_pixel> by_channel(const std::array<Sums, span>& places) {
  std::array<Sums, bytes_in_pixel> channels{};
  for (std::size_t place = 0; place < span; ++place) channels[place % bytes_in_pixel] += places[place];
  return channels;
}

/// Unlike a correlation, this is low too where one of the two changes far less than the other.
bool moves_with_next(const Sums& channel, const Sums& next) {
  constexpr double least_likeness = 0.5;
  return 2 * channel.change_times_next > least_likeness * (channel.change_squared + next.change_squared);
}

bool has_three_bytes(const std::array<Sums, 3>& channels) {
  Sums all;
  for (const Sums& channel : channels) all += channel;
  const bool has_pixels = all.step_to_next > 1.1 * all.step_to_third;
  const bool is_grey = channels[0].same_as_next + channels[1].same_as_next > 1.98 * channels[0].count &&
                       channels[2].step_to_next > 10 * (channels[0].step_to_next + channels[1].step_to_next);
  return (has_pixels || is_grey) && moves_with_next(all, all);
}

bool has_four_bytes(const std::array<Sums, 4>& channels) {
  for (const std::size_t first : {std::size_t{0}, std::size_t{1}}) {
    const Sums& alpha = channels[(first + 3) % 4];
    if (alpha.same_as_fourth > 0.98 * alpha.count && 20 * alpha.change_squared < channels[first].change_squared &&
        moves_with_next(channels[first], channels[first + 1]) &&
        moves_with_next(channels[first + 1], channels[first + 2]))
      return true;
  }
  return false;
}

}  // namespace

bool looks_like_rgb(Bytes head) {
  const std::array<Sums, span> places = measure(head);
  return has_three_bytes(by_channel<3>(places)) || has_four_bytes(by_channel<4>(places));
}

}  // namespace yuvgpu::identify
