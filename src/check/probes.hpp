#pragma once

#include <deque>

#include "check/subject.hpp"
#include "colour/primaries.hpp"

namespace yuvgpu::check {

/// Pixels to try hypotheses on: half at random, and half where colours change most, as only edges show siting.
std::vector<Point> choose_probes(const RgbView& rgb, std::size_t count);

/// One pixel under a hypothesis.
struct ProbedPixel {
  Rgba expected{};
  Rgba actual{};
  bool is_shown = false;  ///< Otherwise a shift has moved it out of their picture.
};

/// Its squared error, in 8-bit codes, in two parts. The scaler can be told from luma, however chroma was treated.
struct SplitError {
  float luma = -1;  ///< Negative if the pixel is not shown.
  float chroma = 0;

  [[nodiscard]] float total() const { return luma + chroma; }
};
using SplitErrors = std::vector<SplitError>;

/// Tries hypotheses on about a thousand pixels.
class Probes {
 public:
  /// The pixels are chosen where `start` puts them, and include some of `known_bad`. The subject must outlive this.
  Probes(const Subject& subject, const Hypothesis& start, std::span<const Point> known_bad);

  [[nodiscard]] std::vector<ProbedPixel> pixels(const Hypothesis& hypothesis);
  /// With a `step`, only one pixel in that many is shown.
  [[nodiscard]] SplitErrors errors(const Hypothesis& hypothesis, std::size_t step = 1);

  [[nodiscard]] const LumaWeights& weights() const { return weights_; }

 private:
  /// The colours before any slips, which many hypotheses share.
  struct Converted {
    Hypothesis hypothesis;
    std::vector<Rgba> colours;
  };

  const std::vector<Rgba>& converted(const Hypothesis& hypothesis);
  /// Calls visit(index, expected, actual) for each pixel that is shown.
  template <class Visit>
  void visit_shown(const Hypothesis& hypothesis, std::size_t step, const Visit& visit);

  const Subject& subject_;
  LumaWeights weights_;
  std::vector<Point> points_;  ///< Ours, before a hypothesis moves them.
  Hypothesis start_;
  std::vector<Rgba> theirs_at_start_;
  std::deque<Converted> converted_;
};

}  // namespace yuvgpu::check
