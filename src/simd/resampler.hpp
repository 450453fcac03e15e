#pragma once

#include "simd/output.hpp"
#include "simd/rgb_rows.hpp"

namespace yuvgpu::simd {

/// How the cropped frame is scaled, before it is turned. All threads share it.
struct Scaling {
  /// The options are resolved, and have a scale.
  void prepare(const Options& options, const Output& output, bool frame_has_alpha);

  /// Results are made a strip of columns at a time, so that the rows in use stay in the cache. Each strip is finished a
  /// piece at a time, for the same reason.
  [[nodiscard]] Interval strip_from(int column) const;
  [[nodiscard]] static Interval piece_from(int column, Interval strip);

  ScalingTaps across;
  ScalingTaps down;
  bool has_alpha = false;
  bool weighs_by_alpha = false;
  std::size_t most_strip_sources = 0;
  std::size_t most_piece_sources = 0;
};

/// Scales for one thread. It first sums source rows into a band of as many result rows as a vector has lanes. It then
/// turns the band into a vector for each column, and sums those.
class Resampler {
 public:
  explicit Resampler(const Kernels& kernels) : kernels_(kernels) {}

  /// The scaling must outlive the job. This is the only member that allocates.
  void prepare(const Scaling& scaling);

  /// The rows are among those that have taps.
  void run(RgbRows& source, Interval rows, const Output& output);

 private:
  void fill_band(RgbRows& source, Interval rows, std::size_t count);
  void add_taps(RgbRows& source, int row, std::size_t place_in_band, Interval taps, std::size_t count);
  void finish_piece(const Patch& piece, int first_source, const Output& output);
  [[nodiscard]] std::size_t plane_count() const { return scaling_->has_alpha ? 4 : 3; }

  const Kernels& kernels_;
  const Scaling* scaling_ = nullptr;
  std::size_t slots_ = 1;
  RecentRows recent_;
  Rows<float> sources_;  ///< The planes of each slot.
  Rows<float> band_;     ///< The rows of each plane.
  Rows<float> columns_;
  Rows<float> results_;
  Rows<std::uint8_t> pixels_;
};

}  // namespace yuvgpu::simd
