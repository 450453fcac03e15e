#pragma once

#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

// The figures that the standards give. Each user derives its own arithmetic from them.
namespace yuvgpu {

struct LumaWeights {
  double red;
  double blue;
  [[nodiscard]] constexpr double green() const { return 1 - red - blue; }
};

constexpr LumaWeights luma_weights(Matrix matrix) {
  switch (matrix) {
    case Matrix::bt709:
    case Matrix::xv709: return {0.2126, 0.0722};
    case Matrix::bt2020:
    case Matrix::bt2020_cl: return {0.2627, 0.0593};
    case Matrix::smpte240m: return {0.212, 0.087};
    default: return {0.299, 0.114};
  }
}

// The BT.709 curve in its continuous form. The rounded constants leave a step of more than a 16-bit code.
inline constexpr double bt709_alpha = 1.09929682680944;
inline constexpr double bt709_beta = 0.018053968510807;

constexpr bool is_xvycc(Matrix matrix) { return matrix == Matrix::xv601 || matrix == Matrix::xv709; }

constexpr bool is_clamped(Matrix matrix, RgbFormat target) { return !is_xvycc(matrix) || target != RgbFormat::rgba16f; }

// In nits. SDR white is where BT.2408 puts it among HDR's levels.
inline constexpr double sdr_white = 203;
inline constexpr double pq_white = 10000;
inline constexpr double hlg_white = 1000;

constexpr bool is_possible_peak(double nits) { return nits >= sdr_white && nits <= pq_white; }
constexpr bool is_hdr(Transfer transfer) { return transfer == Transfer::pq || transfer == Transfer::hlg; }

/// The primaries to assume where a source does not state them.
constexpr Primaries usual_primaries(Matrix matrix, Transfer transfer) {
  const bool wide = matrix == Matrix::bt2020 || matrix == Matrix::bt2020_cl || is_hdr(transfer);
  return wide ? Primaries::bt2020 : Primaries::bt709;
}

/// Where a chroma sample lies between the first luma sample of its block (0) and the last (1).
struct SitingFraction {
  double x;
  double y;
};

constexpr SitingFraction siting_fraction(Siting siting) {
  switch (siting) {
    case Siting::left: return {0, 0.5};
    case Siting::top_left: return {0, 0};
    case Siting::top: return {0.5, 0};
    case Siting::bottom_left: return {0, 1};
    case Siting::bottom: return {0.5, 1};
    default: return {0.5, 0.5};
  }
}

}  // namespace yuvgpu
