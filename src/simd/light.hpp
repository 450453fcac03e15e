#pragma once

#include <optional>
#include <tuple>
#include <vector>
#include <yuvgpu/options.hpp>

#include "simd/kernels.hpp"

// The tables that the kernels of the colour stage and of constant luminance read.
namespace yuvgpu::simd {

using Cubics = std::vector<CurveTable::Cubic>;

class LightTables {
 public:
  /// The options are resolved, and convert colours. The result is valid until the next call.
  const LightStage& prepare(const Options& options, RgbFormat to);

 private:
  using Key = std::tuple<Primaries, Transfer, Primaries, Transfer, double, bool, bool>;

  std::optional<Key> prepared_for_;
  LightStage stage_;
  Cubics to_light_;
  Cubics hlg_gain_;
  Cubics tone_gain_;
  Cubics to_signal_;
};

/// It is made on first use.
const ConstantLuminance& constant_luminance();

}  // namespace yuvgpu::simd
