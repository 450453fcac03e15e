#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

namespace yuvgpu {

/// How a picture is fitted to a viewport of another shape.
enum class Fit {
  contain,  ///< All of the picture is shown, with bars on two sides.
  cover,    ///< The picture fills the viewport, and is cropped on two sides.
  stretch,  ///< The picture fills the viewport, and loses its shape.
};

/// How the streams' draw calls show a frame. The frame's own description gives the rest. Use designated initialisers,
/// since later releases may add members at the end.
struct Display {
  Fit fit = Fit::contain;
  Rgba background{0, 0, 0, 1};  ///< The colour of the bars, encoded as the picture is.
  bool mirror = false;          ///< Swaps left and right of the upright picture, as for a self view.
  Quality quality = Quality::display;
  /// For frames that are described as interlaced. `adaptive` copies a frame that is in DMA-BUFs. Where it cannot or may
  /// not, `bob` is used, and the stream's import_status() says why.
  Deinterlace deinterlace = Deinterlace::adaptive;
  Primaries primaries = Primaries::bt709;  ///< These two are the screen's.
  Transfer transfer = Transfer::srgb;
  bool second_field = false;  ///< Shows the later field of an interlaced frame. Draw it half a frame after the first.
  bool dither = false;        ///< As in Options.
};

/// The options that drawing this frame into a viewport of this size uses. With them, convert() and the reference make
/// the same picture, without the bars. Throws ErrorCode::unsupported if the frame states colours that we cannot show.
YUVGPU_API Options draw_options(const AnyFrame& frame, Size viewport, const Display& display = {});

}  // namespace yuvgpu
