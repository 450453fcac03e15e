#include "check/location.hpp"

#include <tuple>

#include "check/prediction.hpp"
#include "check/wording.hpp"
#include "colour/standards.hpp"

namespace yuvgpu::check {
namespace {

/// No filter reaches further in from a side than this.
constexpr int widest_edge = 8;

/// The pixels whose error is above a threshold.
struct BadPixels {
  BadPixels(std::span<const std::uint8_t> error_map, Size size, int threshold) {
    const auto is_bad = [threshold](std::uint8_t error) { return error > threshold; };
    constexpr std::size_t most_in_sample = 600;
    const std::size_t step = to_size(std::ranges::count_if(error_map, is_bad)) / most_in_sample + 1;
    std::size_t until_next = 0;
    for (int y = 0; y < size.height; ++y) {
      const auto row = error_map.subspan(index_in(size, 0, y), to_size(size.width));
      const std::size_t in_row = to_size(std::ranges::count_if(row, is_bad));
      if (in_row == 0) continue;
      by_row_parity[to_size(y % 2)] += in_row;
      ++rows;
      const auto first = static_cast<int>(std::ranges::find_if(row, is_bad) - row.begin());
      const auto end = static_cast<int>(row.rend() - std::find_if(row.rbegin(), row.rend(), is_bad));
      add_bad(extent, {first, y, end - first, 1});
      for (int x = first; x < end; ++x) {
        if (!is_bad(row[to_size(x)]) || until_next-- > 0) continue;
        sample.push_back({x, y});
        until_next = step - 1;
      }
    }
  }

  [[nodiscard]] std::size_t count() const { return by_row_parity[0] + by_row_parity[1]; }
  [[nodiscard]] const Rect& box() const { return extent.bad_box; }

  std::vector<Point> sample;  ///< Some of them, from all over.
  Comparison extent;          ///< Only its box is of use.
  int rows = 0;
  std::array<std::size_t, 2> by_row_parity{};
};

using MaybeCause = std::optional<Cause>;

class Locator {
 public:
  Locator(const Subject& subject, const Hypothesis& hypothesis, const Prediction& prediction,
          std::span<const std::uint8_t> error_map, int threshold)
      : subject_(subject),
        rgb_(subject.rgb),
        size_(rgb_.size()),
        hypothesis_(hypothesis),
        prediction_(prediction),
        threshold_(std::max<double>(threshold, subject.tolerance)),
        bad_(error_map, size_, threshold) {}

  [[nodiscard]] bool found_none() const { return bad_.sample.empty(); }

  [[nodiscard]] MaybeCause cause() const {
    for (const auto kind : {&Locator::edge, &Locator::other_frame, &Locator::fields, &Locator::block}) {
      if (MaybeCause found = (this->*kind)()) return found;
    }
    return std::nullopt;
  }

  /// A wrong stride moves each row a little further than the one above.
  [[nodiscard]] MaybeCause stride() const {
    constexpr int furthest = 256;
    if (8 * bad_.count() < area(size_) || size_.height < 4) return std::nullopt;
    const TopRows rows = top_rows();
    const double straight = sheared_error(rows, 0);
    int best = 0;
    double least = straight;
    for (int shear = -std::min(furthest, size_.width / 2); shear <= std::min(furthest, size_.width / 2); ++shear) {
      const double error = sheared_error(rows, shear);
      if (error < least) std::tie(best, least) = std::pair(shear, error);
    }
    if (best == 0 || least > straight / 3 || straight < 2) return std::nullopt;
    const bool is_right = best > 0;
    return Cause{
        "stride", "",
        fmt::format("Each row lies {} pixel{} further {} than the one above, so a stride is wrong: the input's is too "
                    "{}, or the output's too {}.",
                    std::abs(best), std::abs(best) == 1 ? "" : "s", is_right ? "right" : "left",
                    is_right ? "short" : "long", is_right ? "long" : "short")};
  }

  [[nodiscard]] std::string component() const {
    double in_luma = 0;
    double in_chroma = 0;
    for (const Point pixel : bad_.sample) {
      const Rgba expected = prediction_.at(pixel).value();
      const Rgba actual = rgb_.at(pixel.x, pixel.y);
      const double luma = luma_of(actual) - luma_of(expected);
      in_luma += std::abs(luma);
      in_chroma += std::max(std::abs(actual[0] - expected[0] - luma), std::abs(actual[2] - expected[2] - luma));
    }
    if (in_luma < in_chroma / 4 && hypothesis_.options.scale)
      return "The errors are in the chroma, and the luma is right, as when Y, U and V are scaled apart before the "
             "matrix.";
    if (in_luma < in_chroma / 4)
      return "The errors are in the chroma, and the luma is right: look at how chroma is filtered and placed.";
    if (in_chroma < in_luma / 4) return "The errors are in the luma, and the chroma is right.";
    return "The errors are in both luma and chroma.";
  }

 private:
  /// The luma of a few rows at the top, in our picture and in theirs.
  struct TopRows {
    int height;
    std::vector<std::optional<double>> ours{};
    std::vector<double> theirs{};
  };

  [[nodiscard]] MaybeCause other_frame() const {
    constexpr std::size_t least_pixels = 16;
    for (const int offset : {0, -1, 1, -2, 2}) {
      if (offset == hypothesis_.frame_offset || !subject_.frames.contains(offset) || bad_.count() < least_pixels)
        continue;
      const Prediction other(subject_.frames.at(offset), hypothesis_, rgb_.format(), reference::Work::on_demand);
      if (!nearly_all([&](Point pixel) { return other.at(pixel); })) continue;
      const bool is_stale = (offset != 0 ? offset : hypothesis_.frame_offset) < 0;
      return Cause{"torn", "",
                   is_stale ? "The bad pixels are those of the frame before: a part of the picture is stale."
                            : "The bad pixels are those of the frame after: the buffer was reused too early."};
    }
    return std::nullopt;
  }

  [[nodiscard]] MaybeCause fields() const {
    const Rect& box = bad_.box();
    const bool covers_many_rows = bad_.rows >= 4 && 4 * bad_.rows >= box.height && 50 * bad_.count() >= area(size_);
    if (!covers_many_rows) return std::nullopt;
    const auto [fewer, more] = std::ranges::minmax(bad_.by_row_parity);
    if (50 * fewer < more) {
      return Cause{"one-field", "",
                   fmt::format("Only {} rows are wrong, so the fields are mixed: one is stale, repeated or missing.",
                               bad_.by_row_parity[0] == more ? "even" : "odd")};
    }
    if (2 * fewer < more || !nearly_all([&](Point pixel) { return prediction_.at({pixel.x, pixel.y ^ 1}); }))
      return std::nullopt;
    return Cause{"swapped-fields", "", "The fields are mixed: each pair of rows is swapped."};
  }

  [[nodiscard]] MaybeCause edge() const {
    const Rect& box = bad_.box();
    const int thin = std::min(widest_edge, std::min(size_.width, size_.height) / 4 + 1);
    const bool is_wide = 2 * box.width > size_.width;
    const bool is_tall = 2 * box.height > size_.height;
    const bool is_columns = box.width <= thin && is_tall && (box.x == 0 || box.x + box.width == size_.width);
    const bool is_rows = box.height <= thin && is_wide && (box.y == 0 || box.y + box.height == size_.height);
    const auto is_near_a_side = [&](Point pixel) {
      return std::min({pixel.x, pixel.y, size_.width - 1 - pixel.x, size_.height - 1 - pixel.y}) <= thin / 2;
    };
    const bool is_border = is_wide && is_tall && std::ranges::all_of(bad_.sample, is_near_a_side) &&
                           4 * bad_.count() > to_size(size_.width + size_.height);
    if ((!is_columns && !is_rows && !is_border) || bad_.count() < 4) return std::nullopt;

    const auto lines = [](bool first, int count, const char* kind) {
      const std::string counted = count == 1 ? kind : fmt::format("{} {}s", count, kind);
      return fmt::format("the {} {}", first ? "first" : "last", counted);
    };
    std::string side;
    std::string where = "the edges";
    if (is_columns) {
      side = box.x == 0 ? "left" : "right";
      where = fmt::format("the {} edge, {}", side, lines(box.x == 0, box.width, "column"));
    }
    if (is_rows) {
      side = box.y == 0 ? "top" : "bottom";
      where = fmt::format("the {} edge, {}", side, lines(box.y == 0, box.height, "row"));
    }
    std::string why = ": padding, or the other side of the picture, leaks in, or the filter is another one there";
    if (const auto colour = one_colour())
      why = all_of_colour(*colour) + ": those pixels were never written, as when a size is rounded down";
    return Cause{"edge", side, fmt::format("The fault is at {}{}.", where, why)};
  }

  [[nodiscard]] MaybeCause block() const {
    const Rect& box = bad_.box();
    const std::size_t covered = area({box.width, box.height});
    const std::optional<Rgba> colour = one_colour();
    const bool is_filled = colour ? 2 * bad_.count() >= covered : 8 * bad_.count() >= 7 * covered;
    const bool has_shape_of_tile = std::min(box.width, box.height) >= 4 && 2 * covered <= area(size_);
    if (!is_filled || covered < 4 || (!colour && !has_shape_of_tile)) return std::nullopt;
    return Cause{
        "block", "",
        fmt::format("The fault is one block of {}x{} at {},{}{}: look for a tile or workgroup that was skipped, or a "
                    "missing barrier.",
                    box.width, box.height, box.x, box.y, colour ? all_of_colour(*colour) : "")};
  }

  [[nodiscard]] std::optional<Rgba> one_colour() const {
    const Rgba first = rgb_.at(bad_.sample.front().x, bad_.sample.front().y);
    const auto is_alike = [&](Point pixel) { return error_of(first, rgb_.at(pixel.x, pixel.y)) == 0; };
    return std::ranges::all_of(bad_.sample, is_alike) ? std::optional(first) : std::nullopt;
  }

  [[nodiscard]] double luma_of(const Rgba& colour) const {
    return weights_.red * colour[0] + weights_.green() * colour[1] + weights_.blue * colour[2];
  }

  /// Whether this other prediction is right for the bad pixels.
  template <class Predict>
  [[nodiscard]] bool nearly_all(Predict predict) const {
    std::size_t misses = 0;
    for (const Point pixel : bad_.sample) {
      const std::optional<Rgba> other = predict(pixel);
      const bool fits = other && error_of(*other, rgb_.at(pixel.x, pixel.y)) <= threshold_;
      if (!fits && 10 * ++misses > bad_.sample.size()) return false;
    }
    return true;
  }

  [[nodiscard]] TopRows top_rows() const {
    TopRows rows{std::min(size_.height, 12)};
    for (int y = 0; y < rows.height; ++y) {
      for (int x = 0; x < size_.width; ++x) {
        const std::optional<Rgba> expected = prediction_.at({x, y});
        rows.ours.push_back(expected ? std::optional(luma_of(*expected)) : std::nullopt);
        rows.theirs.push_back(luma_of(rgb_.at(x, y)));
      }
    }
    return rows;
  }

  /// The upper quartile of their errors, if each row lay `shear` pixels right of the one above.
  [[nodiscard]] double sheared_error(const TopRows& rows, int shear) const {
    std::vector<double> errors;
    for (int y = 1; y < rows.height; ++y) {
      for (int x = 0; x < size_.width; x += size_.width / 64 + 1) {
        const int from = x - shear * y;
        if (from < 0 || from >= size_.width) continue;
        if (const std::optional<double>& ours = rows.ours[index_in(size_, from, y)])
          errors.push_back(error_of(*ours, rows.theirs[index_in(size_, x, y)]));
      }
    }
    if (errors.size() < 48) return HUGE_VAL;
    const auto upper_quartile = errors.begin() + static_cast<std::ptrdiff_t>(3 * errors.size() / 4);
    std::ranges::nth_element(errors, upper_quartile);
    return *upper_quartile;
  }

  const Subject& subject_;
  const RgbView& rgb_;
  Size size_;
  const Hypothesis& hypothesis_;
  const Prediction& prediction_;
  LumaWeights weights_ = luma_weights(hypothesis_.options);
  double threshold_;
  BadPixels bad_;
};

/// Whether some channels are at the opposite end of the range, and the others are about right.
bool wraps_round(const Rgba& expected, const Rgba& actual) {
  constexpr double near_white = 254.5 / 255;
  constexpr double near_black = 0.5 / 255;
  constexpr double roughly = 32;
  for (std::size_t c = 0; c < 3; ++c) {
    const bool wraps = (expected[c] > near_white && actual[c] < 0.25) || (expected[c] < near_black && actual[c] > 0.75);
    if (!wraps && error_of(expected[c], actual[c]) > roughly) return false;
  }
  return true;
}

/// The pixels that wrap round, if they are scattered, and are most of those with a very large error.
std::vector<Point> find_wrapped(const RgbView& rgb, const Prediction& prediction,
                                std::span<const std::uint8_t> error_map) {
  constexpr int least_error = 191;
  const BadPixels suspects(error_map, rgb.size(), least_error);
  const auto wraps = [&](Point pixel) { return wraps_round(prediction.at(pixel).value(), rgb.at(pixel.x, pixel.y)); };
  const bool are_scattered = 4 * suspects.count() < area({suspects.box().width, suspects.box().height});
  const bool most_wrap = 2 * to_size(std::ranges::count_if(suspects.sample, wraps)) > suspects.sample.size();
  if (!most_wrap || (!are_scattered && suspects.count() > 1)) return {};
  std::vector<Point> wrapped;
  for (int y = 0; y < rgb.size().height; ++y) {
    for (int x = 0; x < rgb.size().width; ++x) {
      if (error_map[index_in(rgb.size(), x, y)] > least_error && wraps({x, y})) wrapped.push_back({x, y});
    }
  }
  return wrapped;
}

}  // namespace

std::string all_of_colour(const Rgba& colour) {
  if (error_of(Rgba{}, colour) == 0) return ", all black";
  return fmt::format(", all of the colour {:.0f},{:.0f},{:.0f}", 255 * colour[0], 255 * colour[1], 255 * colour[2]);
}

Location locate(const Subject& subject, const Hypothesis& hypothesis, std::vector<std::uint8_t> error_map) {
  if (std::ranges::max(error_map) == 0) return {.hint = "Only alpha is wrong."};
  const Prediction prediction(subject.frame_of(hypothesis), hypothesis, subject.rgb.format(),
                              reference::Work::on_demand);
  Location location;
  const std::vector<Point> wrapped = find_wrapped(subject.rgb, prediction, error_map);
  for (const Point pixel : wrapped) error_map[index_in(subject.rgb.size(), pixel.x, pixel.y)] = 0;

  // Coarse arithmetic puts bad pixels everywhere, so the second look is at the larger errors alone.
  const int beyond_coarse = static_cast<int>(std::min(subject.tolerance + coarse_arithmetic, 255.0));
  for (const int threshold : {0, beyond_coarse}) {
    const Locator locator(subject, hypothesis, prediction, error_map, threshold);
    if (locator.found_none()) break;
    MaybeCause cause = locator.cause();
    if (!cause && threshold == beyond_coarse) cause = locator.stride();
    if (cause) {
      location.causes.push_back(*cause);
      break;
    }
    if (threshold == beyond_coarse) location.hint = locator.component();
  }

  // Where large parts are wrong, black lies on white by chance.
  const auto is_large = [](std::uint8_t error) { return error > 64; };
  const bool is_otherwise_at_edge = !location.causes.empty() && location.causes.front().name == "edge";
  if (!wrapped.empty() &&
      (is_otherwise_at_edge || to_size(std::ranges::count_if(error_map, is_large)) < wrapped.size())) {
    location.causes.push_back({"wrap-round", "",
                               fmt::format("In {} pixel{}, a value wraps round where it should be clamped.",
                                           wrapped.size(), wrapped.size() == 1 ? "" : "s")});
  }
  return location;
}

}  // namespace yuvgpu::check
