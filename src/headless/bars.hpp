#pragma once

#include <yuvgpu/display.hpp>

namespace yuvgpu::detail {

/// A viewport of this size, with the picture in its middle, the display's bars around it, and its clip.
RgbImage with_bars(const RgbView& picture, Size viewport, const Display& display);

}  // namespace yuvgpu::detail
