#include "tools/viewer/views.hpp"

#include <cmath>

namespace yuvgpu::view {
namespace {

constexpr double white = 255;

// In each list, a later mark is the graver one.
constexpr std::array<Mark, 3> range_marks{
    {{{255, 220, 0}, "U or V outside"}, {{0, 110, 255}, "Y below black"}, {{255, 0, 0}, "Y above white"}}};
constexpr std::array<Mark, 4> heat_marks{
    {{{0, 110, 255}, "up to 2 codes"}, {{0, 220, 120}, "up to 8"}, {{255, 220, 0}, "up to 32"}, {{255, 0, 0}, "more"}}};
/// The error, in 8-bit codes, above which each of those marks applies. Up to the first, a pixel is only rounded.
constexpr std::array<double, heat_marks.size()> heat_thresholds{0.55, 2, 8, 32};

/// What a view makes of one pixel.
struct Paint {
  Rgba colour;
  int mark = -1;  ///< If it is one of the view's, it replaces the colour.
};

Rgba grey(double level) { return {level, level, level, 1}; }

double level_of(const Analysis& analysis, Channel channel, Point pixel) {
  if (!analysis.storage().has(channel)) return is_chroma(channel) ? 0.5 : 1;
  return analysis.code(channel, analysis.sample_at(channel, pixel)) /
         (std::exp2(analysis.storage()[channel].depth) - 1);
}

/// Marks stand out from this.
Rgba dimmed(const Analysis& analysis, Point pixel) { return grey(0.6 * level_of(analysis, Channel::y, pixel)); }

Paint paint_range(const Analysis& analysis, Point pixel) {
  const auto code = [&](Channel channel) { return analysis.code(channel, analysis.sample_at(channel, pixel)); };
  const auto outside = [&](Channel channel) {
    return analysis.storage().has(channel) && !analysis.limited_range(channel).holds(code(channel));
  };
  const CodeSpan luma = analysis.limited_range(Channel::y);
  const std::array<bool, range_marks.size()> applies{outside(Channel::u) || outside(Channel::v),
                                                     code(Channel::y) < luma.least, code(Channel::y) > luma.most};
  Paint paint{dimmed(analysis, pixel)};
  for (std::size_t mark = 0; mark < applies.size(); ++mark) {
    if (applies[mark]) paint.mark = static_cast<int>(mark);
  }
  return paint;
}

Paint paint_heat(const Analysis& analysis, const RgbImage& theirs, Point pixel) {
  const Rgba right = analysis.colour(pixel);
  const Rgba given = theirs.at(pixel.x, pixel.y);
  double error = 0;
  for (std::size_t channel = 0; channel < 3; ++channel)
    error = std::max(error, white * std::abs(right[channel] - given[channel]));
  const auto passed = std::ranges::count_if(heat_thresholds, [&](double threshold) { return error > threshold; });
  return {dimmed(analysis, pixel), static_cast<int>(passed) - 1};
}

Paint paint(View view, const Analysis& analysis, const RgbImage* theirs, Point pixel) {
  const bool shows_samples = view != View::wipe && view != View::heat;
  if (shows_samples && !analysis.has_samples_at(pixel)) return {grey(0)};
  if (const auto channel = channel_of(view)) return {grey(level_of(analysis, *channel, pixel))};
  if (view == View::outside_range) return paint_range(analysis, pixel);
  return view == View::heat ? paint_heat(analysis, *theirs, pixel) : Paint{theirs->at(pixel.x, pixel.y)};
}

}  // namespace

std::string_view name_of(View view) {
  constexpr std::array<std::string_view, 8> names{"Colour",        "Y",    "U",       "V", "Alpha",
                                                  "Outside range", "Wipe", "Heat map"};
  return names[to_size(view)];
}

std::optional<Channel> channel_of(View view) {
  switch (view) {
    case View::y: return Channel::y;
    case View::u: return Channel::u;
    case View::v: return Channel::v;
    case View::alpha: return Channel::a;
    default: return std::nullopt;
  }
}

std::span<const Mark> marks_of(View view) {
  if (view == View::outside_range) return range_marks;
  return view == View::heat ? heat_marks : std::span<const Mark>();
}

RgbImage draw_view(View view, const Analysis& analysis, const RgbImage* theirs, Size size) {
  const Size full = analysis.size();
  RgbImage image(RgbFormat::rgba8, size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      // It stands for these pixels of the result: their mean, or the gravest mark among them.
      const Point first{x * full.width / size.width, y * full.height / size.height};
      const Point end{(x + 1) * full.width / size.width, (y + 1) * full.height / size.height};
      const double share = 1.0 / ((end.x - first.x) * (end.y - first.y));
      Paint mixed{{0, 0, 0, 1}};
      for (int row = first.y; row < end.y; ++row) {
        for (int column = first.x; column < end.x; ++column) {
          const Paint one = paint(view, analysis, theirs, {column, row});
          for (std::size_t channel = 0; channel < 3; ++channel) mixed.colour[channel] += share * one.colour[channel];
          mixed.mark = std::max(mixed.mark, one.mark);
        }
      }
      if (mixed.mark >= 0) {
        const auto [red, green, blue] = marks_of(view)[to_size(mixed.mark)].colour;
        mixed.colour = {red / white, green / white, blue / white, 1};
      }
      image.set(x, y, mixed.colour);
    }
  }
  return image;
}

}  // namespace yuvgpu::view
