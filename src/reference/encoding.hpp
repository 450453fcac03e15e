#pragma once

#include <array>
#include <yuvgpu/options.hpp>

#include "colour/primaries.hpp"

// Between codes, normalised Y'CbCr and R'G'B'. Nothing here clamps or rounds.
namespace yuvgpu::reference {

using Triple = std::array<double, 3>;

/// A normalised value is (code - zero) / span.
struct CodeRange {
  double zero;
  double span;
};

CodeRange luma_codes(int depth, Range range);
CodeRange chroma_codes(int depth, Range range);

/// A matrix with its weights.
struct Encoding {
  /// The options are resolved.
  explicit Encoding(const Options& options) : matrix(options.matrix), weights(luma_weights(options)) {}

  Matrix matrix;
  LumaWeights weights;
};

Triple to_rgb(const Triple& yuv, const Encoding& encoding);
Triple to_yuv(const Triple& rgb, const Encoding& encoding);

}  // namespace yuvgpu::reference
