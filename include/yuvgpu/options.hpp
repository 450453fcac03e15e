#pragma once

#include <yuvgpu/export.h>

#include <optional>
#include <tuple>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu {

/// The Y'CbCr encoding.
enum class Matrix {
  automatic,  ///< BT.709 above 576 rows, BT.601 up to there.
  bt601,
  bt709,
  bt2020,
  bt2020_cl,  ///< Constant luminance.
  smpte240m,
  xv601,  ///< xvYCC: always limited range, and not clamped in a float target.
  xv709,
  chroma_derived,  ///< H.273's matrix 12, whose weights follow from the frame's primaries.
  ycgco,           ///< H.273's matrix 8. U is Cg, and V is Co.
  rgb,             ///< H.273's matrix 0, for video that is coded as RGB. Y is G, U is B, and V is R.
};

enum class Range { limited, full };

/// Where a chroma sample lies in its block. V4L2 formats are `center`; most MPEG video is `left`.
enum class Siting { center, left, top_left, top, bottom_left, bottom };

/// How chroma is reconstructed. `bicubic` is Catmull-Rom.
enum class Filter { bilinear, nearest, bicubic };

/// How the fields of an interlaced frame are stored. Unless it is deinterlaced, the result is woven.
enum class Field {
  none,
  woven,
  seq_tb,  ///< Each plane holds the top field's rows, then the bottom field's.
  seq_bt,
};

/// Which field of an interlaced frame was taken first. The top field has the even rows, counting from 0.
enum class FieldOrder { top, bottom };

/// The colours of red, green, blue and white.
enum class Primaries { bt709, bt601_625, bt601_525, bt2020, display_p3, dci_p3 };

/// The curve between a signal and light. `bt709` stands for all SDR video, and is shown as BT.1886 says.
/// `bt709_scene` is the inverse of a video camera's curve, as some ICC profiles have it. It and `hlg` are for sources
/// only.
enum class Transfer { bt709, srgb, pq, hlg, linear, bt709_scene };

/// How the highlights of an HDR frame are fitted into an SDR result.
enum class ToneMap {
  bt2390,  ///< They are compressed smoothly, and keep their hue.
  clip,    ///< Each channel is cut off at SDR white.
};

/// How the rows that a field lacks are filled in.
enum class Deinterlace {
  off,       ///< From the other field, so that moving edges have combs.
  bob,       ///< From the field's own rows.
  adaptive,  ///< From the other fields where the picture is still, and from its own rows where it moves.
};

/// Clockwise.
enum class Rotation { none, cw90, cw180, cw270 };

/// `horizontal` swaps left and right, as a mirror does.
enum class Flip { none, horizontal, vertical };

/// `display` lets the texture unit filter, which is faster and less exact. docs/drawing.md gives its error bounds.
enum class Quality { exact, display };

/// How a picture is scaled. `bicubic` is Catmull-Rom, and `lanczos` has three lobes.
enum class Scaler { bilinear, nearest, bicubic, lanczos };

/// How to convert a frame's samples as they are coded. Options take the place of the frame's description, so start from
/// its options(), or ask for a picture with a Display. docs/colour.md gives the maths. Crop, rotation, flip, region and
/// scale apply in that order. Use designated initialisers: later releases may add members at the end.
struct Options {
  Matrix matrix = Matrix::automatic;
  Range range = Range::limited;
  Siting siting = Siting::center;
  Filter filter = Filter::bilinear;
  Field field = Field::none;
  std::optional<Rect> crop{};
  Rotation rotation = Rotation::none;
  Flip flip = Flip::none;
  std::optional<Size> scale{};
  Quality quality = Quality::exact;

  // The frame's colours, and the result's. They are converted only if `to_primaries` or `to_transfer` is set.
  std::optional<Primaries> primaries{};  ///< If unset, BT.2020 for its own matrices and for HDR, and otherwise BT.709.
  Transfer transfer = Transfer::bt709;
  std::optional<Primaries> to_primaries{};  ///< BT.709 if only `to_transfer` is set.
  std::optional<Transfer> to_transfer{};    ///< sRGB if only `to_primaries` is set. It cannot be HLG.
  double peak = 1000;                       ///< The brightest white of an HDR frame, from 203 to 10000 nits.
  ToneMap tone_map = ToneMap::bt2390;
  bool dither = false;  ///< Adds a fixed pattern of less than half a code to an 8-bit result, which hides banding.

  // Deinterlacing, which docs/deinterlacing.md describes. The last three matter only if it is on.
  Deinterlace deinterlace = Deinterlace::off;
  FieldOrder field_order = FieldOrder::top;  ///< The earlier field. With `single_field`, the one that the frame holds.
  bool second_field = false;                 ///< Shows the later field. For field rate, convert each frame both ways.
  bool single_field = false;                 ///< The frame holds one field alone, so the result has twice its rows.

  /// The part of the frame that is not padding. If the crop lies inside it, no chroma from outside it is blended in, so
  /// the result is that of a frame that has no padding. Unset, it is the whole frame.
  std::optional<Rect> visible{};

  Scaler scaler = Scaler::bilinear;
  bool antialias = true;  ///< Widens the scaler's filter where the picture shrinks.
  /// The part of the cropped and turned picture that is scaled, so it needs a `scale`. What lies outside the picture
  /// comes out as transparent black.
  std::optional<Region> region{};
  /// Colour is weighted by alpha while it is scaled, so that hidden colour leaves no fringe. The result's alpha is
  /// still straight.
  bool weighs_by_alpha = false;

  // Before the matrix, with Y from 0 to 1: Y' = (Y - 0.5) * contrast + 0.5 + brightness, and C' = C * saturation.
  double brightness = 0;
  double contrast = 1;
  double saturation = 1;
  double opacity = 1;  ///< Multiplies alpha. From 0 to 1.

  [[nodiscard]] constexpr bool converts_colour() const { return to_primaries || to_transfer; }

  /// Compares what is asked for. The frame's colours and field order count only if a stage uses them, and `visible`
  /// never.
  constexpr bool operator==(const Options& other) const {
    const auto always = [](const Options& o) {
      return std::tie(o.matrix, o.range, o.siting, o.filter, o.field, o.crop, o.rotation, o.flip, o.scale, o.quality,
                      o.to_primaries, o.to_transfer, o.dither, o.deinterlace, o.scaler, o.antialias, o.region,
                      o.weighs_by_alpha, o.brightness, o.contrast, o.saturation, o.opacity);
    };
    const auto colours = [](const Options& o) { return std::tie(o.primaries, o.transfer, o.peak, o.tone_map); };
    const auto fields = [](const Options& o) { return std::tie(o.field_order, o.second_field, o.single_field); };
    const bool uses_colours = converts_colour() || matrix == Matrix::chroma_derived;
    return always(*this) == always(other) && (!uses_colours || colours(*this) == colours(other)) &&
           (deinterlace == Deinterlace::off || fields(*this) == fields(other));
  }
};

/// The options as they take effect on a frame of this size: the matrix and colours are chosen, xvYCC is limited, the
/// crop is set, and a scale that has no region and changes nothing is dropped. Throws ErrorCode::invalid_argument if
/// they do not fit.
YUVGPU_API Options resolve(const Options& options, Size frame);

/// The size of the result.
YUVGPU_API Size output_size(const Options& options, Size frame);

}  // namespace yuvgpu
