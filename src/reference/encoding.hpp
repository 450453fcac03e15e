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
CodeRange chroma_codes(int depth, Range range, Matrix matrix);

/// A matrix with its weights.
struct Encoding {
  /// The options are resolved.
  Encoding(const Options& options, bool has_chroma)
      : matrix(matrix_for_channels(options.matrix, has_chroma)), weights(luma_weights(options)) {}

  Matrix matrix;
  LumaWeights weights;
};

struct Adjustments {
  double brightness;
  double contrast;
  double saturation;
};

Triple adjusted(const Triple& yuv, const Adjustments& how, const Encoding& encoding);
Triple to_rgb(const Triple& yuv, const Encoding& encoding);
Triple to_yuv(const Triple& rgb, const Encoding& encoding);

}  // namespace yuvgpu::reference
