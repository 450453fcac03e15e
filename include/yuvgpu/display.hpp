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

/// What becomes of the scene that a picture is drawn into.
enum class Blend {
  replace,  ///< The picture's colour and its straight alpha are written.
  over,     ///< It shows through the picture and the bars, as far as their alpha allows.
};

/// How a frame is shown, by the streams' draw calls and textures and by Headless::render(). The frame's own description
/// gives the rest. Use designated initialisers, since later releases may add members at the end.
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

  /// The part of the upright picture to show, before it is mirrored. `fit` then goes by its shape. What lies outside
  /// the picture is transparent black.
  std::optional<Region> region{};
  Scaler scaler = Scaler::bilinear;
  Blend blend = Blend::replace;
  double opacity = 1;          ///< Multiplies the alpha of the picture and of the bars. From 0 to 1.
  std::optional<Rect> clip{};  ///< Nothing outside this is touched. It has the same coordinates as the viewport.

  // As in Options.
  double brightness = 0;
  double contrast = 1;
  double saturation = 1;

  /// Turns what is shown clockwise, after `region` and `mirror`, for a screen that is mounted sideways. The viewport
  /// and the clip stay in the framebuffer's own coordinates.
  Rotation rotation = Rotation::none;
};

/// What kind of texture a stream makes of its picture. Its alpha is premultiplied in linear light, so the
/// display's `blend` and `transfer` do not apply.
struct TextureOptions {
  /// It is filled as a viewport is. Unset, it has the pixels of the upright picture or of the region, and no bars.
  std::optional<Size> size{};
  /// Half floats in linear light, in place of sRGB with 8 bits. SDR samples to the same values in both, and HDR keeps
  /// its highlights, above 1.
  bool half_floats = false;
  bool mipmaps = false;
};

/// The options that drawing this frame into a viewport of this size uses. With them, convert() and the reference make
/// the same picture, without the bars. Throws ErrorCode::unsupported if the frame states colours that we cannot show.
YUVGPU_API Options draw_options(const AnyFrame& frame, Size viewport, const Display& display = {});

}  // namespace yuvgpu
