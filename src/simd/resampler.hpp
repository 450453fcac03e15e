#pragma once

#include "simd/output.hpp"
#include "simd/rgb_rows.hpp"
#include "simd/tensor_output.hpp"

namespace yuvgpu::simd {

/// How the cropped frame is scaled, before it is turned. All threads share it.
struct Scaling {
  /// The options are resolved, and have a scale.
  void prepare(const Options& options, const Decoding& decoding, const Placer& placer, bool only_rounds_to_8_bits);

  ScalingTaps across;
  ScalingTaps down;
  bool has_alpha = false;
  bool weighs_by_alpha = false;
  bool sums_codes = false;      ///< The sums are codes of 8 bits, which only need rounding.
  bool is_fixed_point = false;  ///< They are also exact enough in 16 bits, which is quicker.
  Interval source_columns;      ///< From the first that any result draws on, to the last.
  /// Whether only the columns that are sampled are converted. Where at least half are, converting all is quicker.
  bool picks_columns = false;
  PickedColumns picked_columns;
  std::size_t row_length = 0;  ///< How many columns are converted.
};

/// Scales for one thread, a band of rows at a time: first down the picture, and then across it.
template <class Sample>
class Resampler {
 public:
  Resampler(const Kernels& kernels, const ScalingKernels<Sample>& summing)
      : kernels_(kernels), summing_(summing), band_rows_(kernels.lanes * sizeof(float) / sizeof(Sample)) {}

  /// The scaling must outlive the job. This is the only member that allocates.
  void prepare(const Scaling& scaling);

  /// The rows are among those that have taps. They go to an Output, or as floats to a TensorOutput.
  template <class AnyOutput>
  void run(RgbRows& source, Interval rows, const AnyOutput& output);

 private:
  void sum_down(RgbRows& source, Interval rows);
  /// The source rows that these results draw on, counted as ScalingTaps::first_among_used() does.
  [[nodiscard]] Interval used_by(Interval rows) const;
  /// Converts some of those rows, unless they are at hand, and makes `taps_` the band's taps among them.
  void take_sources(RgbRows& source, Interval rows, Interval used);
  void convert(RgbRows& source, int y, const PlanesOf<Sample>& out);
  [[nodiscard]] ColumnTaps<Sample> taps_across(const Patch& band) const;
  void sum_across(const Patch& band, const Output& output);
  void sum_across(const Patch& band, const TensorOutput& output);
  [[nodiscard]] std::size_t plane_count() const { return scaling_->has_alpha ? 4 : 3; }

  const Kernels& kernels_;
  const ScalingKernels<Sample>& summing_;
  std::size_t band_rows_;
  const Scaling* scaling_ = nullptr;
  std::size_t slots_ = 1;
  RecentRows recent_;
  BandTaps<Sample> taps_;
  Rows<Sample> sources_;  ///< The planes of each slot.
  Rows<Sample> columns_;
  Rows<float> results_;
  Rows<std::uint8_t> pixels_;
};

}  // namespace yuvgpu::simd
