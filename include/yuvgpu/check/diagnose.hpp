#pragma once

#include <yuvgpu/export.h>

#include <string>
#include <vector>
#include <yuvgpu/check/compare.hpp>

namespace yuvgpu::check {

/// What may have happened to gamma-encoded values on their way through an sRGB texture or framebuffer.
enum class Gamma { once, encoded_twice, decoded };

/// One way in which someone may have converted a frame.
struct Hypothesis {
  Options options{};
  bool swapped_uv = false;
  bool swapped_red_blue = false;
  bool upside_down = false;
  Gamma gamma = Gamma::once;
  Point shift{};  ///< Their picture lies this many pixels right and down. What that uncovers is not compared.
  /// Their chroma lies this many pixels right of where `options` put it, and this many below.
  double chroma_right = 0;
  double chroma_down = 0;
};

enum class Verdict {
  agrees,       ///< Within the tolerance.
  explained,    ///< The best match accounts for the picture, or the fault is of a known kind, such as a bad edge.
  unexplained,  ///< Nothing that was tried does.
};

struct Diagnosis {
  Verdict verdict = Verdict::unexplained;
  Comparison comparison{};  ///< With what was asked.
  /// The hypothesis with the least squared error; of equals, the one that changes least. It need not pass.
  Hypothesis best{};
  Comparison best_comparison{};
  /// The format that `best` amounts to: with U and V swapped, the frame's twin if it has one.
  Format best_format{};
  /// What the picture is too flat to tell: "matrix", "range", "siting", "filter", "order of U and V".
  std::vector<std::string> undecided{};
  std::string explanation{};  ///< All of this in words.
};

/// Compares, and searches the matrices, ranges, sitings, filters and common slips for what explains the RGB.
/// The tolerance is in 8-bit codes.
YUVGPU_API Diagnosis diagnose(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance = 1);
inline Diagnosis diagnose(const Frame& frame, const RgbView& rgb) {
  return diagnose(frame, rgb, frame.description().options());
}

/// What else is known of a frame in a sequence.
struct Circumstances {
  std::optional<Frame> previous{};  ///< These show a picture that is stale or early.
  std::optional<Frame> next{};
  std::optional<Comparison> comparison{};  ///< From compare() with the same arguments, which is then not done again.
};

YUVGPU_API Diagnosis diagnose(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance,
                              const Circumstances& circumstances);

/// Compares with what a hypothesis predicts, to try it on further frames.
YUVGPU_API Comparison compare_hypothesis(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis);

}  // namespace yuvgpu::check
