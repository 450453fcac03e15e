#pragma once

#include <yuvgpu/export.h>

#include <string>
#include <vector>
#include <yuvgpu/check/compare.hpp>

namespace yuvgpu::check {

/// What may have happened to gamma-encoded values on their way through an sRGB texture or framebuffer.
enum class Gamma { once, encoded_twice, decoded };

/// What may have happened to RGB that should run from 0 to 255.
enum class Levels {
  right,
  squeezed,   ///< It was put into 16..235.
  stretched,  ///< It was taken to be in 16..235, and spread out.
};

/// Scalers of other libraries, which Options cannot ask for.
enum class OtherScaler {
  none,
  area,             ///< The mean of what each pixel covers.
  sharp_bicubic,    ///< OpenCV's and PyTorch's, with a = -0.75 and no antialiasing.
  lanczos4,         ///< OpenCV's, with four lobes and no antialiasing.
  corner_nearest,   ///< Takes the pixel at each one's top left corner, and not at its centre.
  corners_aligned,  ///< Bilinear, with the first and last pixels' centres on those of the source.
};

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
  bool mirrored = false;
  bool transposed = false;  ///< A square picture's rows are its columns. This comes before the flips.
  Levels levels = Levels::right;
  bool clamps_luma = false;                 ///< Luma below black is taken as black before the matrix.
  std::optional<Filter> vertical_filter{};  ///< If chroma is filtered down the picture in another way than across it.
  OtherScaler other_scaler = OtherScaler::none;
  /// Their picture is of the frame this many later. compare_hypothesis() must be given that frame.
  int frame_offset = 0;
};

enum class Verdict {
  agrees,       ///< Within the tolerance.
  explained,    ///< A cause was found.
  unexplained,  ///< The evidence for all that were tried is weak.
};

struct Diagnosis {
  Verdict verdict = Verdict::unexplained;
  Comparison comparison{};  ///< With what was asked.
  /// What was asked, with the changes that the picture gives good evidence for. It need not pass.
  Hypothesis best{};
  Comparison best_comparison{};
  /// The format that `best` amounts to: with U and V swapped, the frame's twin if it has one.
  Format best_format{};
  /// What the picture is too flat to tell: "matrix", "range", "siting", "filter", "order of U and V".
  std::vector<std::string> undecided{};
  std::string explanation{};  ///< All of this in words.
  /// Short names for programs, such as "matrix=bt709" and "edge". docs/checking.md lists them. They end
  /// in "unknown" if the others leave large errors.
  std::vector<std::string> causes{};
};

/// Compares, and searches the matrices, ranges, sitings, filters, scalers and common slips for what explains the RGB.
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
