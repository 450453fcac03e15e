#pragma once

#include <deque>
#include <memory>
#include <yuvgpu/error.hpp>

#include "check/subject.hpp"
#include "check/variants.hpp"
#include "format/kept_frame.hpp"

// Checks a clip, for the tool and for Python. It is exported for them, and is not a part of the API.
namespace yuvgpu::check {

/// What a frame needs to pass.
struct Gate {
  double tolerance = 1;
  // Either of these takes the place of the largest error. With both, both must be met.
  std::optional<double> min_psnr{};
  std::optional<double> percentile{};  ///< Of the samples, which must be within the tolerance.
  Allowed allowed{};
  bool locates = false;  ///< The pictures are larger ones that show the video somewhere.

  [[nodiscard]] bool goes_by_largest_error() const { return !min_psnr && !percentile; }
};

enum class Direction { to_rgb, to_yuv };

struct FrameFigures {
  std::size_t number = 0;
  bool passes = false;
  double max_error = 0;
  double psnr = 0;
  double percent_within = 0;  ///< Of the samples.
  std::string variant{};      ///< What was allowed to differ, and did: "filter=nearest".
};

struct ClipResult {
  std::size_t frames = 0;
  std::size_t failed_frames = 0;
  std::size_t first_failed = 0;
  double max_error = 0;
  double psnr = 0;  ///< Of all the frames together.
  FrameFigures worst{};
  Diagnosis diagnosis{};  ///< Of that frame, beside its variant.
  std::string scaler{};   ///< The name of the best match's.
  std::optional<Rect> place{};
  bool fast_path_disagreed = false;
};

/// Thrown where a gate locates, and the first picture does not show the first frame.
class YUVGPU_API VideoNotFound : public Error {
 public:
  explicit VideoNotFound(const std::string& message) : Error(ErrorCode::bad_input, message) {}
};

/// It keeps the worst frame and a few around it, so that a pipe need not be read twice, and nothing else that grows.
class YUVGPU_API ClipCheck {
 public:
  /// Throws if the gate makes no sense.
  ClipCheck(const Gate& gate, Direction direction, FastConverter fast);

  /// Whether the next picture may have this size. Where the gate allows any scaler and the options have no scale, the
  /// first picture's size says how the clip was scaled, unless it is too small to show anything.
  [[nodiscard]] bool takes_size(Size picture, const Frame& frame, const Options& options) const;

  FrameFigures add(std::size_t number, const Frame& frame, const Options& options, const RgbView& picture);

  /// A frame after those, which has no picture. It shows whether one was dropped.
  void add_unpaired(const Frame& frame);

  /// At least one frame must have been added for this and the following.
  ClipResult finish();

  // The worst frame's pictures, for a conversion to RGB.
  [[nodiscard]] RgbImage expected() const;
  [[nodiscard]] RgbView actual() const { return worst_.value().rgb; }
  [[nodiscard]] RgbImage heat_map() const;

  /// The largest error of a frame under the best match, which was found on the worst one.
  double error_with(const Hypothesis& best, const Frame& frame, const Options& options, const RgbView& picture);

 private:
  using SharedFrame = std::shared_ptr<const KeptFrame>;

  struct Measured {
    FrameFigures figures;
    Hypothesis variant;
    Measurement measurement;
  };

  struct Worst : Measured {
    RgbImage rgb;
    std::map<int, SharedFrame> frames;
  };

  [[nodiscard]] bool infers_scale(const Options& options) const { return gate_.allowed.scaler && !options.scale; }
  void find_place(const Frame& frame, Options options, const RgbView& picture);
  [[nodiscard]] RgbView video_in(const RgbView& picture) const;
  [[nodiscard]] Options fitted_to(const RgbView& rgb, Options options) const;
  Measured measure_rgb(const Frame& frame, const Options& options, const RgbView& rgb);
  [[nodiscard]] Measured measure_yuv(const Frame& frame, const Options& options, const RgbView& rgb) const;
  [[nodiscard]] Measured judged(const Hypothesis& variant, const Hypothesis& asked, Measurement measurement) const;
  [[nodiscard]] bool is_worse(const FrameFigures& a, const FrameFigures& b) const;
  void remember(const Frame& frame);

  Gate gate_;
  Direction direction_;
  FastPath fast_path_;
  double peak_ = 255;  ///< The top code of what is checked.
  ClipResult result_;
  double sum_of_mean_squares_ = 0;
  std::optional<Size> last_size_;  ///< Of the picture before.
  std::optional<Hypothesis> last_variant_;
  std::deque<SharedFrame> recent_;  ///< The newest is first.
  std::optional<Worst> worst_;
  int frames_since_worst_ = 0;
};

}  // namespace yuvgpu::check
