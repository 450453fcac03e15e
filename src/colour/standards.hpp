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

/// A colour's x and y in the CIE 1931 diagram.
struct Chromaticity {
  double x;
  double y;
  bool operator==(const Chromaticity&) const = default;
};

struct Gamut {
  Chromaticity red;
  Chromaticity green;
  Chromaticity blue;
  Chromaticity white{0.3127, 0.3290};  ///< D65.
};

constexpr Gamut gamut_of(Primaries primaries) {
  switch (primaries) {
    case Primaries::bt601_625: return {{0.640, 0.330}, {0.290, 0.600}, {0.150, 0.060}};
    case Primaries::bt601_525: return {{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}};
    case Primaries::bt2020: return {{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}};
    case Primaries::display_p3: return {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}};
    case Primaries::dci_p3: return {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, {0.314, 0.351}};
    default: return {{0.640, 0.330}, {0.300, 0.600}, {0.150, 0.060}};
  }
}

/// For the matrices that have fixed weights. See colour/primaries.hpp for all of them. RGB has no luma, and
/// its weights serve only for contrast and saturation.
constexpr LumaWeights luma_weights(Matrix matrix) {
  switch (matrix) {
    case Matrix::bt709:
    case Matrix::xv709:
    case Matrix::rgb: return {0.2126, 0.0722};
    case Matrix::bt2020:
    case Matrix::bt2020_cl: return {0.2627, 0.0593};
    case Matrix::smpte240m: return {0.212, 0.087};
    case Matrix::ycgco: return {0.25, 0.25};
    default: return {0.299, 0.114};
  }
}

// The BT.709 curve in its continuous form. The rounded constants leave a step of more than a 16-bit code.
inline constexpr double bt709_alpha = 1.09929682680944;
inline constexpr double bt709_beta = 0.018053968510807;

/// Whether U and V are B' - Y' and R' - Y' on a fixed scale, which is all that the fastest kernels know.
constexpr bool is_colour_difference(Matrix matrix) {
  return matrix != Matrix::bt2020_cl && matrix != Matrix::ycgco && matrix != Matrix::rgb;
}

/// How many 8-bit codes U and V span in limited range. H.273 scales YCgCo and RGB as it does luma.
constexpr int limited_chroma_span(Matrix matrix) {
  return matrix == Matrix::ycgco || matrix == Matrix::rgb ? 219 : 224;
}

/// A format with no U and V holds grey, and not green alone.
constexpr Matrix matrix_for_channels(Matrix matrix, bool has_chroma) {
  return matrix == Matrix::rgb && !has_chroma ? Matrix::bt709 : matrix;
}

constexpr bool is_xvycc(Matrix matrix) { return matrix == Matrix::xv601 || matrix == Matrix::xv709; }

/// Whether R'G'B' is clamped to 0..1 after the matrix.
constexpr bool is_clamped(const Options& options, RgbFormat target) {
  return !is_xvycc(options.matrix) || target != RgbFormat::rgba16f || options.converts_colour();
}

// In nits. SDR white is where BT.2408 puts it among HDR's levels.
inline constexpr double sdr_white = 203;
inline constexpr double pq_white = 10000;
inline constexpr double hlg_white = 1000;

constexpr bool is_possible_peak(double nits) { return nits >= sdr_white && nits <= pq_white; }
constexpr bool is_for_sources_only(Transfer transfer) {
  return transfer == Transfer::hlg || transfer == Transfer::bt709_scene;
}
constexpr bool is_hdr(Transfer transfer) { return transfer == Transfer::pq || transfer == Transfer::hlg; }

// Players show video with such primaries and such a curve on an ordinary screen with its codes unchanged.
constexpr bool is_ordinary(Transfer transfer) { return transfer == Transfer::bt709 || transfer == Transfer::srgb; }
constexpr bool is_ordinary(Primaries primaries) {
  return primaries == Primaries::bt709 || primaries == Primaries::bt601_625 || primaries == Primaries::bt601_525;
}

/// Whether the result is light as it is, with its highlights and negative values. The options are resolved.
constexpr bool keeps_light(const Options& options, RgbFormat target) {
  return options.to_transfer == Transfer::linear && target == RgbFormat::rgba16f;
}

/// The options are resolved.
constexpr bool maps_tones(const Options& options, RgbFormat target) {
  return options.converts_colour() && is_hdr(options.transfer) && options.to_transfer != Transfer::pq &&
         !keeps_light(options, target) && options.tone_map == ToneMap::bt2390;
}

constexpr bool dithers(const Options& options, RgbFormat target) {
  return options.dither && target != RgbFormat::rgba16 && target != RgbFormat::rgba16f;
}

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
