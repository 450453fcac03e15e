#pragma once

#include <yuvgpu/export.h>

#include <optional>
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
};

enum class Range { limited, full };

/// Where a chroma sample lies in its block. V4L2 formats are `center`; most MPEG video is `left`.
enum class Siting { center, left, top_left, top, bottom_left, bottom };

/// How chroma is reconstructed. `bicubic` is Catmull-Rom.
enum class Filter { bilinear, nearest, bicubic };

/// How the fields of an interlaced frame are stored. The result is always woven.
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
enum class Transfer { bt709, srgb, pq, hlg, linear };

/// Clockwise.
enum class Rotation { none, cw90, cw180, cw270 };

/// `horizontal` swaps left and right, as a mirror does.
enum class Flip { none, horizontal, vertical };

/// `display` lets the texture unit filter, which is faster and less exact. docs/drawing.md gives its error bounds.
enum class Quality { exact, display };

/// What to make of a frame; docs/colour.md gives the maths. Crop, rotation, flip and scale apply in that order.
/// Use designated initialisers: later releases may add members at the end.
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
  bool operator==(const Options&) const = default;
};

/// The options as they take effect on a frame of this size: the matrix is chosen, xvYCC is limited, the crop is
/// set, and a scale that changes nothing is dropped. Throws ErrorCode::invalid_argument if they do not fit.
YUVGPU_API Options resolve(const Options& options, Size frame);

/// The size of the result.
YUVGPU_API Size output_size(const Options& options, Size frame);

}  // namespace yuvgpu
