#pragma once

#include <yuvgpu/display.hpp>

#include "plan/plan.hpp"

// Plans a picture and its bars in a part of the host's framebuffer.
namespace yuvgpu::plan {

/// Where a picture is drawn.
struct Viewport {
  Rect area;
  Destination attachment;  ///< Its size and corner do not matter.
  Rgba background;
};

inline bool is_empty(const Rect& area) { return area.width < 1 || area.height < 1; }

struct Drawing {
  Plan plan;
  Rect picture;  ///< What it fills of the viewport.
};

/// The options are from draw_options(), for the size of a viewport that is not empty.
Drawing plan_drawing(const Source& source, const Viewport& viewport, const Options& options, const Device& device,
                     int earlier_frames);

}  // namespace yuvgpu::plan
