#pragma once

#include <yuvgpu/layout.hpp>
#include <yuvgpu/options.hpp>

#include "base/fail.hpp"

namespace yuvgpu {

/// As resolve(), for a conversion of RGB to YUV. Resolved options may be resolved again.
inline Options resolve_for_yuv(const Options& options, Size picture, const FrameLayout& frame) {
  const Size size = frame.size();
  if (picture != size)
    refuse("the RGB picture is {}x{}, and the YUV frame {}x{}", picture.width, picture.height, size.width, size.height);
  const Options resolved = resolve(options, size);
  if (resolved.crop != Rect{0, 0, size.width, size.height} || resolved.scale || resolved.rotation != Rotation::none ||
      resolved.field != Field::none || resolved.deinterlace != Deinterlace::off)
    refuse("the conversion to YUV takes no crop, rotation, scale or fields");
  if (resolved.converts_colour() || resolved.dither)
    refuse("the conversion to YUV neither converts colours nor dithers");
  if (resolved.brightness != 0 || resolved.contrast != 1 || resolved.saturation != 1 || resolved.opacity != 1)
    refuse("the conversion to YUV takes no brightness, contrast, saturation or opacity");
  return resolved;
}

}  // namespace yuvgpu
