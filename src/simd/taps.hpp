#pragma once

#include <optional>
#include <tuple>
#include <vector>
#include <yuvgpu/options.hpp>

#include "base/fixed_list.hpp"
#include "simd/rows.hpp"

// The weights of docs/colour.md and docs/to-yuv.md, each along one axis.
namespace yuvgpu::simd {

/// How chroma is subsampled.
struct ChromaAxis {
  int block = 1;
  double siting = 0;
  Filter filter = Filter::bilinear;
};

struct Tap {
  int offset = 0;
  double weight = 0;
};

/// The chroma samples that make a pixel, counted as the pixel is, from the start of any block. There are 1, 2 or 4, in
/// order. With two fields, the samples are those of the pixel's own.
FixedList<Tap, 4> taps_of_pixel(const ChromaAxis& axis, int pixel, int fields = 1);

/// The same for Kernels::widen, whose input starts `widening_lead` samples before that of its first pixel.
inline constexpr int widening_lead = 2;
Widening widening_for(const ChromaAxis& axis);

/// The pixels that make a chroma sample, counted from the first of its block, in order.
inline constexpr std::size_t most_pixels_of_sample = 16;
FixedList<Tap, most_pixels_of_sample> taps_of_sample(const ChromaAxis& axis);

struct ScaledAxis {
  int source_pixels = 0;
  int result_pixels = 0;
  double region_start = 0;
  double region_length = 0;
  Scaler scaler = Scaler::bilinear;
  bool antialias = true;
  bool is_reversed = false;  ///< The region counts from the source's far end. The taps then count results from theirs.
  bool operator==(const ScaledAxis&) const = default;
};

/// Each result has the same number of taps, some of which may have no weight. They all lie inside the source.
class ScalingTaps {
 public:
  /// It does nothing if the axis is the same as last time.
  void prepare(const ScaledAxis& axis);

  /// The results whose centres lie inside the source. The others have no taps.
  [[nodiscard]] Interval inside() const { return inside_; }
  [[nodiscard]] std::size_t count() const { return count_; }

  /// The source pixels that these results draw on.
  [[nodiscard]] Interval sources(Interval results) const {
    return {*first(results.begin), *first(results.end - 1) + static_cast<int>(count_)};
  }

  // Those of later results follow in memory.
  [[nodiscard]] const int* first(int result) const { return &first_[to_size(result - inside_.begin)]; }
  template <class Sample>
  [[nodiscard]] const Sample* weights(int result) const {
    return &std::get<std::vector<Sample>>(weights_)[to_size(result - inside_.begin) * count_];
  }

  /// The source pixels that some result draws on.
  [[nodiscard]] std::span<const int> used() const { return used_; }

  /// As first(), but counting only those.
  [[nodiscard]] const int* first_among_used(int result) const {
    return &first_among_used_[to_size(result - inside_.begin)];
  }

 private:
  std::optional<ScaledAxis> prepared_for_;
  Interval inside_;
  std::size_t count_ = 1;
  std::vector<int> first_;
  std::vector<int> used_;
  std::vector<int> first_among_used_;
  std::tuple<std::vector<float>, std::vector<Fixed>> weights_;
};

}  // namespace yuvgpu::simd
