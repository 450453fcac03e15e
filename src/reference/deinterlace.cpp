#include "reference/deinterlace.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/fail.hpp"
#include "colour/fields.hpp"

namespace yuvgpu::reference {
namespace {

/// The samples of one frame above and below a missing sample.
struct Column {
  const Codes* codes;
  Point missing;
  int rows;  ///< Of the result.
  bool single_field;

  /// Past an edge, the nearest row of the same field repeats.
  [[nodiscard]] int operator[](int distance) const {
    int row = missing.y + distance;
    while (row < 0) row += 2;
    while (row >= rows) row -= 2;
    return codes->at(missing.x, single_field ? std::min(row / 2, codes->size.height - 1) : row);
  }
};

/// The columns that the adaptive deinterlacer reads. `shown` and `shown_before` have the rows of the field that is
/// shown, and the other two have the missing rows.
struct Fields {
  Column shown;
  Column shown_before;  ///< One frame earlier.
  Column before;        ///< The field just before the one that is shown.
  Column other;         ///< The field just after it, or else the one a frame before `before`.
  bool other_is_after;
};

int bob(const Column& shown) { return (9 * (shown[-1] + shown[1]) - shown[-3] - shown[3] + 8) >> 4; }

int adaptive(const Fields& fields, int depth) {
#define WEIGHT(name, with_successor, without) const int name = fields.other_is_after ? (with_successor) : (without);
#include "shared/deinterlace_weights.inc"
#undef WEIGHT
  const int above = fields.shown[-1];
  const int below = fields.shown[1];
  const int curvature = above + below - fields.shown[-3] - fields.shown[3];
  const int change_above = above - fields.shown_before[-1];
  const int change_below = below - fields.shown_before[1];
  const int change_of_missing = fields.before[0] - fields.other[0];

  // These are twice the values of the missing rows at the shown field's time, were the picture still.
  const auto woven = [&](int distance) {
    return fields.before[distance] + (fields.other_is_after ? fields.other : fields.before)[distance];
  };
  const int near_detail = 2 * woven(0) - woven(-2) - woven(2);
  const int far_detail = 2 * woven(0) - woven(-4) - woven(4);

  const int moving = 64 * (above + below) + SHARPEN * curvature + NEAR_DETAIL * near_detail + FAR_DETAIL * far_detail;
  const int still = 64 * woven(0) + FOLLOW_CHANGE * (change_above + change_below) + AVERAGE_NOISE * change_of_missing;

  const auto comb = [&](int sign) {
    return std::min({sign * (woven(0) - 2 * above), sign * (woven(0) - 2 * below),
                     std::max(sign * (woven(-2) - 2 * above), sign * (woven(2) - 2 * below))});
  };
  const int own_change = (std::abs(change_above) + std::abs(change_below)) * (fields.shown.single_field ? 2 : 1);
  int motion = MISSING_CHANGE * std::abs(change_of_missing) + OWN_CHANGE * own_change;
  if (motion > 0) motion += COMB * std::max({comb(1), comb(-1), 0});
  const int detail =
      CURVATURE * std::abs(curvature) + SLOPE * std::abs(above - below) + OTHER_CURVATURE * std::abs(near_detail);

  const int extra_bits = std::max(depth - 8, 0);
  const int sixteenths_moving = std::min(16 * (motion >> extra_bits) / ((detail >> extra_bits) + NOISE_FLOOR), 16);
  return (16 * still + sixteenths_moving * (moving - still) + 1024) >> 11;
}

/// One channel of a frame, and of the frames before it. `earlier` is all null for bob.
struct ChannelHistory {
  const Codes* current;
  std::array<const Codes*, most_earlier_frames> earlier;
};

int missing_sample(const ChannelHistory& history, const Column& current, int depth, const Options& options) {
  if (history.earlier[0] == nullptr) return bob(current);
  const auto column_of = [&](const Codes* codes) {
    return Column{codes, current.missing, current.rows, current.single_field};
  };
  const Column last = column_of(history.earlier[0]);
  if (options.single_field) return adaptive({current, column_of(history.earlier[1]), last, last, false}, depth);
  if (options.second_field) return adaptive({current, last, current, last, false}, depth);
  return adaptive({current, last, last, current, true}, depth);
}

Codes deinterlace_channel(const ChannelHistory& history, Size size, int depth, const Options& options) {
  Codes result(size);
  for (int y = 0; y < size.height; ++y) {
    // A plane of one row has no second field.
    const bool is_kept = y % 2 == shown_parity(options) || size.height == 1;
    for (int x = 0; x < size.width; ++x) {
      const Column column{history.current, {x, y}, size.height, options.single_field};
      const int code = is_kept ? column[0] : missing_sample(history, column, depth, options);
      result.at(x, y) = static_cast<std::uint16_t>(std::clamp(code, 0, (1 << depth) - 1));
    }
  }
  return result;
}

}  // namespace

Samples deinterlace(const Samples& frame, std::span<const Samples* const> earlier, const Options& options) {
  Samples result = frame;
  if (options.deinterlace == Deinterlace::off) return result;
  result.size = deinterlaced_size(options, frame.size);
  const std::size_t wanted = to_size(earlier_frames_wanted(options));
  const Storage& storage = storage_of(frame.format);
  for (const Channel channel : all_channels) {
    if (!storage.has(channel)) continue;
    ChannelHistory history{&frame.codes[to_size(channel)], {}};
    for (std::size_t age = 0; age < wanted && earlier.size() >= wanted; ++age)
      history.earlier[age] = &earlier[age]->codes[to_size(channel)];
    result.codes[to_size(channel)] =
        deinterlace_channel(history, storage.samples(channel, result.size), storage[channel].depth, options);
  }
  return result;
}

Samples read_samples(const Frame& frame, const Options& options, std::span<const Frame> earlier) {
  const Options resolved = resolve(options, frame.layout().size());
  Samples samples(frame, resolved.field);
  if (resolved.deinterlace == Deinterlace::off) return samples;

  std::array<std::optional<Samples>, most_earlier_frames> held;
  std::vector<const Samples*> history;
  for (std::size_t age = 0; age < std::min(earlier.size(), to_size(earlier_frames_wanted(resolved))); ++age) {
    const FrameLayout& layout = earlier[age].layout();
    if (layout.format() != samples.format || layout.size() != samples.size)
      refuse("an earlier frame differs from this one in format or size; leave it out");
    history.push_back(&held[age].emplace(earlier[age], resolved.field));
  }
  return deinterlace(samples, history, resolved);
}

}  // namespace yuvgpu::reference
