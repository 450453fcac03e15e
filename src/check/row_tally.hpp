#pragma once

#include "check/measurement.hpp"
#include "check/prediction.hpp"

namespace yuvgpu::check {

/// Adds up a Measurement from a fast converter's rows, in 16-bit numbers that the compiler can work on in vectors.
/// Rows and columns are ours, before the hypothesis moves them.
class RowTally {
 public:
  /// In 8-bit codes.
  struct Limits {
    double tolerance;
    double margin;  ///< How far the rows may be from the reference.
  };

  /// The arguments must outlive this. The RGB has whole numbers, and is not grey.
  RowTally(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, Limits limits, ErrorMap map);

  /// `values` is the whole row in rgba16, before the hypothesis' slips. They are applied to it in place.
  void add_row(int y, std::uint16_t* values);

  /// Has the reference recompute a pixel.
  void check_in_last_row(int x);

  [[nodiscard]] std::size_t recomputed_near_tolerance() const { return recomputed_; }

  /// Empty if the reference has disagreed with a value.
  std::optional<Measurement> finish();

 private:
  using Pixel = std::array<std::uint16_t, 4>;

  void apply_slips(std::uint16_t* values) const;
  void read_their_row();
  /// Sets `differences_`, and returns the largest.
  std::uint16_t subtract();
  void count_bad_pixels();
  [[nodiscard]] Pixel expected_at(std::size_t column) const;
  [[nodiscard]] Point their_pixel(std::size_t column) const;
  /// Returns how many of the pixel's samples are beyond the tolerance.
  std::size_t recompute(Point theirs, const Pixel& expected);

  const RgbView& rgb_;
  const Hypothesis& hypothesis_;
  Limits limits_;
  Prediction reference_;
  Movement movement_;
  Rect kept_;
  std::size_t counted_;
  std::uint16_t least_doubtful_;  ///< A difference below this is within the tolerance...
  std::uint16_t most_doubtful_;   ///< ...and one above this is beyond it.
  std::vector<std::uint16_t> curve_;

  int y_ = 0;
  const std::uint16_t* expected_ = nullptr;  ///< These three start at the first column that is kept.
  std::vector<std::uint16_t> actual_;
  std::vector<std::uint16_t> differences_;
  std::vector<std::uint16_t> largest_;  ///< Of each pixel's differences.

  Measurement found_;
  std::uint64_t sum_of_squares_ = 0;
  int worst_difference_ = -1;
  Point worst_pixel_{};
  Pixel worst_expected_{};
  std::size_t recomputed_ = 0;
  bool agrees_ = true;
};

}  // namespace yuvgpu::check
