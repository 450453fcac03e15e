#pragma once

#include <yuvgpu/display.hpp>

namespace yuvgpu::detail {

/// draw_options() for a frame that is no longer at hand. Exported for the backend libraries, and no part of the API.
YUVGPU_API Options draw_options(Size frame, const Description& description, Size viewport, const Display& display);

}  // namespace yuvgpu::detail
