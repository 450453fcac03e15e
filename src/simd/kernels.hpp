#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <yuvgpu/rgb.hpp>
#include <yuvgpu/tensor.hpp>

// The loops of the simd backend. Each works on one row, and is compiled once for each instruction set.
//
// A pointer to bytes may lead into the caller's memory, at any alignment, and only the bytes of `count` items are
// touched there. Any other pointer leads into Rows, where a kernel may read and write up to a whole vector more.
namespace yuvgpu::simd {

using Code = std::uint16_t;

/// A number with 15 bits of fraction. As a colour, it is (code - 128) * 256.
using Fixed = std::int16_t;

/// Rows of red, green, blue and alpha, or of Y, U, V and alpha. A picture that has no alpha has a null there.
template <class Sample>
using PlanesOf = std::array<Sample*, 4>;
using Planes = PlanesOf<float>;

/// Samples that each lie in a little-endian word of 1, 2 or 4 bytes. A word of 1 byte is all sample.
struct Words {
  const std::uint8_t* bytes = nullptr;
  int word_bytes = 2;
  int shift = 0;  ///< How many bits lie below the sample.
  int depth = 16;
};

/// Picks bits from 16 bytes, and puts them into eight 16-bit words.
struct BitPattern {
  std::array<std::uint8_t, 16> source;  ///< For each byte of the words, the byte that it starts as.
  std::array<Code, 8> mask;             ///< The bits of each word that are kept...
  std::array<Code, 8> rotation;         ///< ...and 2 to the power of how far they are then rotated to the left.
  bool operator==(const BitPattern&) const = default;
};

/// One use of a pattern, on the bytes from `offset`.
struct BitStep {
  std::uint32_t offset;
  std::uint32_t pattern;
};

/// Makes groups of eight words. Group i is the OR of the steps from `first_step[i]` up to `first_step[i + 1]`.
struct BitProgram {
  const std::uint32_t* first_step;
  const BitStep* steps;
  const BitPattern* patterns;
};

/// How each run of eight pixels gets its chroma from eight samples. A pixel has one or two pairs of taps.
struct Widening {
  static constexpr int pixels = 8;
  static constexpr int weight_sum = 1024;

  int samples_per_run = 0;
  int pairs = 0;
  std::array<std::array<std::uint8_t, 4 * pixels>, 2> source{};  ///< The bytes of each pixel's two samples.
  std::array<std::array<std::int16_t, 2 * pixels>, 2> weights{};
};

struct YuvMatrix {
  float luma_gain;
  float offset;
  float red_from_v;
  float green_from_u;
  float green_from_v;
  float blue_from_u;
};

/// Each of three planes becomes a weighted sum of all three, plus an offset.
struct ChannelMix {
  std::array<std::array<float, 3>, 3> gains;
  std::array<float, 3> offsets;
};

/// All that one row of RGB is made from.
struct YuvRow {
  Words luma;           ///< In words of 1 or 2 bytes.
  int chroma_taps = 1;  ///< 1, 2 or 4 rows, each as wide as the luma.
  std::array<const float*, 4> u{};
  std::array<const float*, 4> v{};
  const float* weights = nullptr;  ///< The first is taken to be 1.
  const YuvMatrix* matrix = nullptr;
};

struct Limits {
  float least = 0;
  float most = 1;
};

inline constexpr Limits no_limits{std::numeric_limits<float>::lowest(), std::numeric_limits<float>::max()};

/// How rows of floats become pixels.
struct Storing {
  static constexpr std::size_t dither_period = 128;

  RgbFormat format = RgbFormat::rgba8;
  bool is_grey = false;  ///< In a format of four bytes, grey is then the first.
  float opacity = 1;
  Limits limits{};                ///< For half floats.
  const float* dither = nullptr;  ///< If set, what is added to each pixel of a period, in 8-bit codes.
};

/// How rows of floats become the elements of a tensor. The gains and offsets are in the order of its channels.
struct Normalising {
  TensorType type = TensorType::float32;
  TensorChannels channels = TensorChannels::rgb;
  std::array<float, 3> gains{};
  std::array<float, 3> offsets{};
  Limits limits{};
  bool packs_bytes = false;  ///< The three channels of a pixel all go into the first plane.
};

/// A function as a table of cubics, which each cover one part of an octave of x + `lowest`.
struct CurveTable {
  static constexpr int part_bits = 5;
  using Cubic = std::array<float, 4>;

  const Cubic* cubics = nullptr;
  float lowest = 0;   ///< A power of two.
  float highest = 0;  ///< x is clamped to 0..highest.
};

/// The colour stage. Light is in units of SDR white.
struct LightStage {
  CurveTable to_light;
  CurveTable hlg_gain;  ///< Of luminance. It has no cubics if the source is not HLG.
  std::array<float, 3> luminance{};
  std::array<std::array<float, 3>, 3> primaries{};
  CurveTable tone_gain;  ///< Of the largest channel. It has no cubics if tones are not mapped.
  CurveTable to_signal;  ///< It has no cubics if the result is the light itself.
};

/// BT.2020's constant-luminance encoding.
struct ConstantLuminance {
  CurveTable to_light;  ///< These two hold only the curved part.
  CurveTable to_signal;
  std::array<float, 3> weights{};
  std::array<float, 2> red_scale{};  ///< R' - Y' over V, below and above zero.
  std::array<float, 2> blue_scale{};
};

/// A band is as many rows of a scaled picture as a vector has lanes. This says how each sums some rows of the source.
template <class Sample>
struct BandTaps {
  static constexpr std::size_t most_rows = 64 / sizeof(Sample);
  static constexpr std::size_t most_sources = 32;

  /// The columns are summed in runs of this many vectors, so each row needs room for that.
  static constexpr std::size_t run_vectors = 8;

  struct Row {
    std::size_t first_source = 0;
    std::size_t taps = 0;
    const Sample* weights = nullptr;
  };

  std::array<const Sample*, most_sources> sources{};
  std::array<Row, most_rows> rows{};
  bool adds = false;        ///< Whether the sums are added to those that the output holds.
  bool only_picks = false;  ///< Each row has one tap, which has all the weight.
};

/// The weights of each result across the picture, which all have the same number of taps.
template <class Sample>
struct ColumnTaps {
  const int* first = nullptr;  ///< The input starts with the first of these columns.
  const Sample* weights = nullptr;
  std::size_t taps = 0;
};

/// The kernels that scale in one type of number. Between them, a band is one vector for each column.
template <class Sample>
struct ScalingKernels {
  /// Sums `count` columns of the plane that starts `offset` samples after each source.
  void (*sum_down)(const BandTaps<Sample>& taps, std::size_t offset, std::size_t count, Sample* out);
  /// Sums three planes into `count` columns of pixels, in rgba8 or bgra8. Floats are codes here.
  void (*sum_across)(const ColumnTaps<Sample>& taps, const PlanesOf<Sample>& in, RgbFormat format, int alpha,
                     std::size_t count, std::uint8_t* out);
};

/// Pixels of 4 or 8 bytes that are copied to where they belong in the result. The steps are in bytes.
struct Placement {
  const std::uint8_t* from = nullptr;
  std::ptrdiff_t from_row_step = 0;
  std::uint8_t* to = nullptr;
  std::ptrdiff_t to_pixel_step =
      0;  ///< It is quickest if one of these two is the size of a result's pixel, or its negative.
  std::ptrdiff_t to_row_step = 0;
  std::size_t pixels = 0;
  std::size_t rows = 0;
  std::size_t to_pixel_bytes = 4;  ///< With fewer, the last of four bytes are dropped.
};

/// The weights of shaders/shared/deinterlace_weights.inc, under their names there.
struct FieldWeights {
#define WEIGHT(name, with_successor, without) int name;
#include "shared/deinterlace_weights.inc"
#undef WEIGHT
};

/// Rows around a row that the deinterlacer fills in. The names are those of docs/deinterlacing.md.
struct FieldRows {
  std::array<const Code*, 4> shown{};         ///< At distances -3, -1, 1 and 3. This is all that bob reads.
  std::array<const Code*, 2> shown_before{};  ///< At -1 and 1, one frame earlier.
  std::array<const Code*, 5> before{};        ///< The field just before, at -4, -2, 0, 2 and 4.
  std::array<const Code*, 5> other{};         ///< The field just after, or else the one a frame before `before`.
  std::array<const Code*, 4> needed_next{};   ///< The rows that the next missing row will be the first to read.
  bool other_is_after = false;
  int depth = 8;
};

/// code = round(value * gain + offset), clamped to 0..largest.
struct Quantising {
  float gain = 1;
  float offset = 0;
  float largest = 255;
};

/// R - G and B - G of a pixel of 8 bits. U and V follow from these, and their weighted sums need no rounding.
struct Differences {
  std::int16_t red;
  std::int16_t blue;
};

/// Where Kernels::encode puts one row.
struct Encoding {
  std::array<float, 4> luma{};         ///< The gains of R, G and B in a luma code, and its offset.
  std::uint8_t* luma_bytes = nullptr;  ///< Luma goes here if this is set, and otherwise to the codes.
  Code* luma_codes = nullptr;
  Differences* differences = nullptr;
};

/// Makes a row of chroma with half as many samples as there are pixels. Weights are in eighths.
struct Halving {
  static constexpr int weight_sum = 8;

  std::array<const Differences*, 4> rows{};
  std::array<std::int16_t, 4> down{};
  std::array<std::int16_t, 4> across{};  ///< From the pixel before the sample's block.
  /// For U and then V: the gains of the two sums of differences in a code, and its offset.
  std::array<std::array<float, 3>, 2> chroma{};
  float largest = 0;
  std::array<std::uint8_t*, 2> bytes{};  ///< U and V go here if these are set, and otherwise to the codes.
  std::array<Code*, 2> codes{};
};

struct Kernels {
  const char* name;
  std::size_t lanes;  ///< Floats in a vector.

  // Codes.

  /// Subtracts `zero`, which may make a code negative.
  void (*unpack)(const Words& in, int zero, std::size_t count, Code* out);
  void (*move_bits)(const BitProgram& program, const std::uint8_t* in, std::size_t groups, Code* out);
  void (*narrow)(const Code* in, std::size_t count, std::uint8_t* out);
  void (*bob)(const FieldRows& rows, std::size_t count, Code* out);
  void (*adaptive)(const FieldRows& rows, const FieldWeights& weights, std::size_t count, Code* out);

  // From codes to RGB.

  /// For signed codes.
  void (*to_floats)(const Code* in, float gain, float offset, std::size_t count, float* out);
  void (*widen)(const Widening& widening, const Code* in, std::size_t count, float* out);
  /// Each result is the weighted sum of two signed codes, and with `adds` of what `out` held.
  void (*weigh_pairs)(const Code* in, const std::int16_t* weights, bool adds, std::size_t count, float* out);
  /// To a format of 8 bits. The matrix gives codes.
  void (*to_pixels)(const YuvRow& row, RgbFormat format, int alpha, std::size_t count, std::uint8_t* out);
  void (*to_planes)(const YuvRow& row, Limits limits, std::size_t count, const Planes& out);
  /// The matrix gives codes. Within each vector, the columns are in an order that only `scale_fixed` knows.
  void (*to_fixed)(const YuvRow& row, std::size_t count, const PlanesOf<Fixed>& out);

  // Colour, in place.

  void (*convert_light)(const LightStage& stage, std::size_t count, const Planes& planes);
  void (*mix_channels)(const ChannelMix& how, Limits limits, std::size_t count, const Planes& planes);
  void (*decode_constant_luminance)(const ConstantLuminance& how, Limits limits, std::size_t count,
                                    const Planes& planes);
  void (*encode_constant_luminance)(const ConstantLuminance& how, std::size_t count, const Planes& planes);
  void (*multiply_by_alpha)(std::size_t count, const Planes& planes);
  void (*divide_by_alpha)(std::size_t count, const Planes& planes);

  // Scaling.

  /// The weighted sum of some rows. `out` may be one of them.
  void (*blend)(std::span<const float* const> rows, const float* weights, std::size_t count, float* out);
  ScalingKernels<float> scale_floats;
  ScalingKernels<Fixed> scale_fixed;
  /// As ScalingKernels::sum_across, for three planes or four that need more than rounding.
  void (*sum_across_to_planes)(const ColumnTaps<float>& taps, const Planes& in, std::size_t count, const Planes& out);

  // Pixels.

  void (*store)(const Planes& in, const Storing& how, std::size_t count, std::uint8_t* out);
  /// In place. Each channel gets a plane, with an element in the low bits of each 32.
  void (*normalise)(const Normalising& how, std::size_t count, const Planes& planes);
  void (*place)(const Placement& placement);

  // From RGB to codes.

  /// Gives values from 0 to 1. Alpha is left out if its plane is null.
  void (*load)(const std::uint8_t* in, RgbFormat format, std::size_t count, const Planes& out);
  /// For a format of 8 bits.
  void (*encode)(const std::uint8_t* in, RgbFormat format, const Encoding& how, std::size_t count);
  /// `work` has room for the `count` of pixels, and for two vectors more.
  void (*halve)(const Halving& how, std::size_t count, Differences* work);
  /// `count` is that of each half.
  void (*split_even_odd)(const float* in, std::size_t count, float* even, float* odd);
  void (*quantise)(const float* in, const Quantising& how, std::size_t count, Code* out);
};

/// The kernels for each instruction set that this build has and this processor runs, the fastest first.
std::span<const Kernels* const> usable_kernels();

}  // namespace yuvgpu::simd
