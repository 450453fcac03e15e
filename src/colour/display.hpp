#pragma once

#include <yuvgpu/display.hpp>

// How a described frame is shown. These are exported for the backend libraries and the tools, and no part of the API.
namespace yuvgpu::detail {

/// Throws for a value that makes no sense with any frame.
YUVGPU_API void check_display(const Display& display);

/// The one place that decides a picture's orientation, fields and colours. The options have no region and no scale, as
/// those depend on the sizes. Throws ErrorCode::unsupported if the frame states colours that we cannot show.
YUVGPU_API Options shown_options(const Description& description, const Display& display);

/// The width of one pixel of the upright picture over its height.
YUVGPU_API double pixel_ratio_of(const Description& description, const Options& options);

/// The size of the upright picture in pixels, or of the display's region.
YUVGPU_API Size natural_size(Size frame, const Description& description, const Display& display);

/// draw_options() for a frame that is no longer at hand.
YUVGPU_API Options draw_options(Size frame, const Description& description, Size viewport, const Display& display);

}  // namespace yuvgpu::detail
