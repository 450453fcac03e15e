#pragma once

#include <deque>

#include "simd/packer.hpp"
#include "simd/workers.hpp"

namespace yuvgpu::simd {

/// Converts RGB to frames, and keeps its tables and working memory from one to the next.
class ToYuv {
 public:
  ToYuv(const Kernels& kernels, Workers& workers) : kernels_(kernels), workers_(workers), packer_(kernels) {}

  /// The options are resolved.
  void convert(const RgbView& rgb, const MutableFrame& frame, const Options& options);

 private:
  /// What each thread has for itself.
  struct Scratch {
    Packer::Scratch packing;
    Rows<std::uint8_t> mirrored;
    Rows<Differences> differences;  ///< For a few rows, and then for their sums.
    Rows<float> planes;
    Rows<float> chroma;  ///< U and V of each pixel, for a few rows.
    Rows<float> reducing;
  };

  struct Job;
  class Task;

  const Kernels& kernels_;
  Workers& workers_;
  Packer packer_;
  std::deque<Scratch> scratches_;
};

}  // namespace yuvgpu::simd
