#pragma once

#include <yuvgpu/export.h>

#include <optional>
#include <string>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

// Compares anyone's RGB with the unrounded reference. Values and errors are in 8-bit codes at any depth.
namespace yuvgpu::check {

/// One sample that differs.
struct Mismatch {
  Point pixel{};
  int channel = 0;  ///< 0 to 3 for red, green, blue and alpha.
  double expected = 0;
  double actual = 0;
  double error = 0;  ///< Infinite if the sample is not a number.
};

struct Comparison {
  /// The largest error. Alpha counts only if both the frame and the RGB carry it.
  Mismatch worst{};
  double mean_squared_error = 0;  ///< Over red, green and blue.
  /// The sample that goes furthest beyond the error bound, alpha included, if any does:
  /// see docs/colour.md.
  std::optional<Mismatch> broken_promise{};
  /// The pixels that are beyond the tolerance, and the rectangle around them.
  std::size_t bad_pixels = 0;
  Rect bad_box{};
};

/// Throws ErrorCode::invalid_argument if the RGB is not the size of the result.
YUVGPU_API Comparison compare(const Frame& frame, const RgbView& rgb, const Options& options);

/// Without options, this and the functions below go by the frame's description.
inline Comparison compare(const Frame& frame, const RgbView& rgb) {
  return compare(frame, rgb, frame.description().options());
}

/// The same with a tolerance other than 1.
YUVGPU_API Comparison compare(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance);

/// In decibels. Infinite for no error.
YUVGPU_API double psnr(double mean_squared_error);

/// "green at 3,7 is 12 and should be 14.25".
YUVGPU_API std::string describe(const Mismatch& mismatch);

/// Each pixel's largest error: black to blue up to the tolerance, and beyond it red, through yellow at 16 codes
/// more, to white at 64 more.
YUVGPU_API RgbImage heat_map(const Frame& frame, const RgbView& rgb, const Options& options, double tolerance = 1);
inline RgbImage heat_map(const Frame& frame, const RgbView& rgb) {
  return heat_map(frame, rgb, frame.description().options());
}

}  // namespace yuvgpu::check
