#include "identify/margins.hpp"

#include <functional>

#include "format/plane.hpp"
#include "identify/words.hpp"
#include "options/values.hpp"

namespace yuvgpu::identify {
namespace {

/// Luma, as lines that are either rows or columns.
struct Lines {
  int count;
  int length;
  std::function<int(int line, int along)> at;

  /// The share of a line's samples for which the test holds.
  template <class Test>
  [[nodiscard]] double share(Test test) const {
    const int step = length / 300 + 1;
    double hits = 0;
    for (int along = 1; along < length; along += step) hits += test(along) ? 1 : 0;
    return hits / divide_up(length - 1, step);
  }

  [[nodiscard]] double share_equal_to(int line, int value) const {
    return share([&](int along) { return at(line, along) == value; });
  }
  [[nodiscard]] bool repeats(int line) const {
    return share([&](int along) { return at(line, along) == at(line - 1, along); }) == 1;
  }
  [[nodiscard]] bool is_noise(int line) const {
    return share([&](int along) { return std::abs(at(line, along) - at(line, along - 1)) > 48; }) > 0.45;
  }

  /// How many of the last lines pass, or 0 if that is more than `most`.
  template <class Test>
  [[nodiscard]] int last_that(Test test, int most) const {
    int run = 0;
    while (run <= most && run + 2 < count && test(count - 1 - run)) ++run;
    return run <= most && run + 2 < count ? run : 0;
  }
};

/// Producers seldom pad with video's black, and pictures often end in it.
bool ends_in_black(const Lines& lines) {
  constexpr int limited_range_black = 16;
  return lines.share_equal_to(lines.count - 1, limited_range_black) == 1;
}

int margin_of(const Lines& lines, int most) {
  const int fill = lines.at(lines.count - 1, 0);
  if (const int blank = lines.last_that([&](int line) { return lines.share_equal_to(line, fill) == 1; }, most)) {
    // Black bars have a twin on the other side, and a plain background runs into the picture.
    const bool abrupt = lines.share_equal_to(lines.count - 1 - blank, fill) < (fill == 0 ? 0.98 : 0.5);
    return abrupt && lines.share_equal_to(0, fill) < 1 ? blank : 0;
  }
  if (const int noise = lines.last_that([&](int line) { return lines.is_noise(line); }, most)) return noise;
  // Scaling can repeat a line or two by itself.
  const int repeats = lines.last_that([&](int line) { return lines.repeats(line); }, most);
  return repeats > 2 && !lines.repeats(1) ? repeats : 0;
}

/// Padding to a power of two adds less than that power.
int alignment_of(std::size_t value, int greatest) { return std::min(1 << std::countr_zero(value), greatest); }

}  // namespace

void trim_margins(Reading& reading, Bytes samples) {
  const FrameLayout stored = reading.layout;
  const auto word = to_size(words_of(stored.format()).value_or(Words{}).bytes);
  const Component luma = storage_of(stored.format())[Channel::y];
  const PlaneRows rows = plane_rows(stored, 0);
  if (rows.end() / word > samples.size()) return;
  const auto luma_at = [&](int x, int y) {
    return int{samples[(rows.row_offset(y) + to_size(luma.first_bit + x * luma.step) / 8) / word]};
  };

  Size size = stored.size();
  // Rockchip's odd multiples of 256 can add twice that.
  const int stride_alignment = rows.stride % 256 == 0 ? 512 : alignment_of(rows.stride, 512);
  const int most_columns = (stride_alignment - 1) * 8 / luma.step;
  // Rows are judged on columns that cannot be padding.
  const int sure_width = std::max(size.width - most_columns, size.width / 2);
  const Lines all_rows{size.height, sure_width, [&](int y, int x) { return luma_at(x, y); }};
  size.height -= margin_of(all_rows, alignment_of(to_size(size.height), 128) - 1);
  const Lines all_columns{size.width, size.height, luma_at};
  size.width -= margin_of(all_columns, most_columns);

  // A margin that leaves a common size is padding. Any other may be the picture's own dark edge.
  if (size != stored.size() && !options::is_named_size(size)) {
    const auto is_picture = [&](const Lines& lines, int left) {
      const bool is_one_odd_line = left % 2 != 0 && left == lines.count - 1;
      return left != lines.count && (options::is_named_size(stored.size()) || ends_in_black(lines) || is_one_odd_line);
    };
    const Size trimmed = size;
    if (is_picture(all_rows, size.height)) size.height = all_rows.count;
    if (is_picture(all_columns, size.width)) size.width = all_columns.count;
    reading.edge_is_a_guess = size != trimmed || luma_at(all_columns.count - 1, all_rows.count - 1) != 0;
  }
  // Decoders fill the last 8 rows of 1080p with something that looks like picture.
  if (size == Size{1920, 1088}) size.height = 1080;

  Padding padding{.stored_height = stored.stored_height()};
  for (int plane = 0; plane < stored.plane_count(); ++plane)
    padding.strides[to_size(plane)] = stored.plane(plane).stride;
  reading.layout = {stored.format(), size, padding};
}

}  // namespace yuvgpu::identify
