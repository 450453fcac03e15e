#include "check/location.hpp"

#include <tuple>

#include "check/prediction.hpp"
#include "colour/standards.hpp"

namespace yuvgpu::check {
namespace {

/// No filter reaches further in from a side than this.
constexpr int widest_edge = 8;

struct BadPixels {
  std::vector<Point> sample;  ///< Some of them, from all over.
  Comparison extent;
  bool one_colour = true;
  Rgba colour{};
  std::array<std::size_t, 2> by_row_parity{};
  int deepest = 0;  ///< The furthest that one lies from the nearest side.
  double luma_error = 0;
  double chroma_error = 0;
};

class Locator {
 public:
  Locator(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance)
      : rgb_(rgb),
        size_(rgb.size()),
        hypothesis_(hypothesis),
        tolerance_(tolerance),
        prediction_(frame, hypothesis, rgb.format()) {
    for (int y = 0; y < size_.height; ++y) {
      for (int x = 0; x < size_.width; ++x) note({x, y});
    }
  }

  [[nodiscard]] bool found_none() const { return bad_.sample.empty(); }

  [[nodiscard]] std::string stale(const std::optional<Frame>& other, const char* which) const {
    if (!other) return "";
    const Prediction theirs(*other, hypothesis_, rgb_.format());
    if (!nearly_all([&](Point pixel) { return theirs.at(pixel); })) return "";
    return fmt::format("The bad pixels are those of the frame {}.", which);
  }

  [[nodiscard]] std::string fields() const {
    if (bad_.extent.bad_box.height < 4) return "";
    if (bad_.by_row_parity[0] == 0 || bad_.by_row_parity[1] == 0) {
      return fmt::format("Only {} rows are wrong, so the fields are mixed: one is stale, repeated or missing.",
                         bad_.by_row_parity[0] != 0 ? "even" : "odd");
    }
    const bool swapped = nearly_all([&](Point pixel) { return prediction_.at({pixel.x, pixel.y ^ 1}); });
    return swapped ? "The fields are mixed: each pair of rows is swapped." : "";
  }

  /// A wrong stride moves each row a little further than the one above.
  [[nodiscard]] std::string stride() const {
    constexpr int furthest = 256;
    if (8 * bad_.extent.bad_pixels < area(size_) || size_.height < 4) return "";
    const double straight = sheared_error(0);
    int best = 0;
    double least = straight;
    for (int shear = -std::min(furthest, size_.width / 2); shear <= std::min(furthest, size_.width / 2); ++shear) {
      const double error = sheared_error(shear);
      if (error < least) std::tie(best, least) = std::pair(shear, error);
    }
    if (best == 0 || least > straight / 3 || straight < 1) return "";
    return fmt::format(
        "Each row lies {} pixel{} further {} than the one above, so a stride is wrong: the input's is too {}, or the "
        "output's too {}.",
        std::abs(best), std::abs(best) == 1 ? "" : "s", best > 0 ? "right" : "left", best > 0 ? "short" : "long",
        best > 0 ? "long" : "short");
  }

  [[nodiscard]] std::string edge() const {
    const Rect box = bad_.extent.bad_box;
    const int thin = std::min(widest_edge, std::min(size_.width, size_.height) / 4 + 1);
    const bool is_columns =
        box.width <= thin && 2 * box.height > size_.height && (box.x == 0 || box.x + box.width == size_.width);
    const bool is_rows =
        box.height <= thin && 2 * box.width > size_.width && (box.y == 0 || box.y + box.height == size_.height);
    const bool is_border = bad_.deepest < thin / 2 + 1 && 2 * box.width > size_.width &&
                           2 * box.height > size_.height &&
                           4 * bad_.extent.bad_pixels > to_size(size_.width + size_.height);
    const auto lines = [](bool first, int count, const char* kind) {
      return fmt::format("the {} {}{}{}", first ? "first" : "last", count == 1 ? "" : std::to_string(count) + " ", kind,
                         count == 1 ? "" : "s");
    };
    std::string where = "the edges";
    if (is_columns)
      where = fmt::format("the {} edge, {}", box.x == 0 ? "left" : "right", lines(box.x == 0, box.width, "column"));
    if (is_rows)
      where = fmt::format("the {} edge, {}", box.y == 0 ? "top" : "bottom", lines(box.y == 0, box.height, "row"));
    if (!is_columns && !is_rows && !is_border) return "";
    return fmt::format(
        "The fault is at {}{}.", where,
        bad_.one_colour
            ? colour_text() + ": those pixels were never written, as when a size is rounded down"
            : ": padding, or the other side of the picture, leaks in where the filter should repeat the edge");
  }

  [[nodiscard]] std::string block() const {
    const Rect box = bad_.extent.bad_box;
    const std::size_t covered = area({box.width, box.height});
    if (2 * bad_.extent.bad_pixels < covered || covered < 4 || (!bad_.one_colour && 2 * covered > area(size_)))
      return "";
    return fmt::format(
        "The fault is one block of {}x{} at {},{}{}: look for a tile or workgroup that was skipped, or a missing "
        "barrier.",
        box.width, box.height, box.x, box.y, bad_.one_colour ? colour_text() : "");
  }

  [[nodiscard]] std::string component() const {
    if (bad_.luma_error < bad_.chroma_error / 4)
      return "The errors are in the chroma, and the luma is right: look at how chroma is filtered and placed.";
    if (bad_.chroma_error < bad_.luma_error / 4) return "The errors are in the luma, and the chroma is right.";
    return "The errors are in both luma and chroma.";
  }

 private:
  [[nodiscard]] double luma_of(const Rgba& colour) const {
    const LumaWeights k = luma_weights(hypothesis_.options);
    return k.red * colour[0] + k.green() * colour[1] + k.blue * colour[2];
  }

  void note(Point pixel) {
    const auto expected = prediction_.at(pixel);
    const Rgba actual = rgb_.at(pixel.x, pixel.y);
    if (!expected || error_of(*expected, actual) <= tolerance_) return;
    if (bad_.sample.empty()) bad_.colour = actual;
    bad_.one_colour &= error_of(bad_.colour, actual) == 0;
    if (bad_.extent.bad_pixels < 256 || bad_.extent.bad_pixels % 97 == 0) bad_.sample.push_back(pixel);
    add_bad(bad_.extent, {pixel.x, pixel.y, 1, 1});
    ++bad_.by_row_parity[to_size(pixel.y % 2)];
    bad_.deepest =
        std::max(bad_.deepest, std::min({pixel.x, pixel.y, size_.width - 1 - pixel.x, size_.height - 1 - pixel.y}));
    const double luma = luma_of(actual) - luma_of(*expected);
    bad_.luma_error += std::abs(luma);
    bad_.chroma_error +=
        std::max(std::abs(actual[0] - (*expected)[0] - luma), std::abs(actual[2] - (*expected)[2] - luma));
  }

  /// Whether this other prediction is right for the bad pixels.
  template <class Predict>
  [[nodiscard]] bool nearly_all(Predict predict) const {
    const auto fits = [&](Point pixel) {
      const std::optional<Rgba> other = predict(pixel);
      return other && error_of(*other, rgb_.at(pixel.x, pixel.y)) <= tolerance_;
    };
    return 10 * to_size(std::ranges::count_if(bad_.sample, fits)) >= 9 * bad_.sample.size();
  }

  /// The upper quartile of the errors in luma of the first rows, if each lay `shear` pixels right of the one above.
  [[nodiscard]] double sheared_error(int shear) const {
    std::vector<double> errors;
    for (int y = 1; y < std::min(size_.height, 12); ++y) {
      for (int x = 0; x < size_.width; x += size_.width / 64 + 1) {
        if (const auto expected = prediction_.at({x - shear * y, y}))
          errors.push_back(error_of(luma_of(*expected), luma_of(rgb_.at(x, y))));
      }
    }
    if (errors.size() < 16) return HUGE_VAL;
    const auto upper_quartile = errors.begin() + static_cast<std::ptrdiff_t>(3 * errors.size() / 4);
    std::ranges::nth_element(errors, upper_quartile);
    return *upper_quartile;
  }

  [[nodiscard]] std::string colour_text() const {
    if (error_of(Rgba{}, bad_.colour) == 0) return ", all black";
    return fmt::format(", all of the colour {:.0f},{:.0f},{:.0f}", 255 * bad_.colour[0], 255 * bad_.colour[1],
                       255 * bad_.colour[2]);
  }

  const RgbView& rgb_;
  Size size_;
  Hypothesis hypothesis_;
  double tolerance_;
  Prediction prediction_;
  BadPixels bad_;
};

}  // namespace

Location locate(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance,
                const Circumstances& circumstances) {
  const Locator locator(frame, rgb, hypothesis, tolerance);
  if (locator.found_none()) return {"Only alpha is wrong.", false};
  const auto comparable = [&](const std::optional<Frame>& other) {
    return other && other->layout().size() == frame.layout().size() ? other : std::nullopt;
  };
  std::string text = locator.stale(comparable(circumstances.previous), "before: it is stale, or repeated");
  if (text.empty())
    text = locator.stale(comparable(circumstances.next), "after: one was dropped, or its buffer was reused too early");
  for (const auto kind : {&Locator::edge, &Locator::fields, &Locator::stride, &Locator::block}) {
    if (text.empty()) text = (locator.*kind)();
  }
  return text.empty() ? Location{locator.component(), false} : Location{text, true};
}

}  // namespace yuvgpu::check
