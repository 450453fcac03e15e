#pragma once

#include <deque>

#include "simd/light.hpp"
#include "simd/resampler.hpp"
#include "simd/workers.hpp"

namespace yuvgpu::simd {

/// Converts frames to RGB, and keeps its tables and working memory from one to the next.
class ToRgb {
 public:
  ToRgb(const Kernels& kernels, Workers& workers) : kernels_(kernels), workers_(workers), source_(kernels) {}

  /// The picture has the planes that the frame is kept in, if the deinterlacer wants that, and those of earlier frames.
  /// Returns whether it was kept.
  bool convert(const Frame& frame, const picture::Picture& picture, const Options& options,
               const MutableRgbView& result);

  /// The same for a tensor.
  bool convert(const Frame& frame, const picture::Picture& picture, const tensors::Job& job, MutableBytes out);

 private:
  /// What each thread has for itself.
  struct Thread {
    explicit Thread(const Kernels& kernels)
        : rows(kernels), in_floats(kernels, kernels.scale_floats), in_fixed_point(kernels, kernels.scale_fixed) {}

    RgbRows rows;
    Resampler<float> in_floats;
    Resampler<Fixed> in_fixed_point;
    Rows<float> planes;
    Rows<std::uint8_t> pixels;
  };

  /// Makes sure of that many threads' memory for rows of this length.
  void prepare_rows(std::size_t threads, const Decoding& decoding, std::size_t columns);
  void keep_frame(Size size, std::size_t threads);
  static void convert_unscaled(Thread& thread, Interval rows, const Decoding& decoding, const Output& output);

  const Kernels& kernels_;
  Workers& workers_;
  CodeSource source_;
  LightTables light_;
  Scaling scaling_;
  std::deque<Thread> threads_;
};

}  // namespace yuvgpu::simd
