#pragma once

#include <vector>
#include <yuvgpu/display.hpp>

#include "plan/plan.hpp"

// Plans a picture and its bars in a part of the host's framebuffer.
namespace yuvgpu::plan {

/// Where a picture is drawn.
struct Viewport {
  Rect area{};
  Destination attachment{};  ///< Its size and corner do not matter.
  Rgba background{};
};

inline bool is_empty(const Rect& area) { return area.width < 1 || area.height < 1; }

struct Drawing {
  Plan plan{};
  Rect picture{};  ///< What it fills of the viewport.
};

/// The options are from draw_options(), for the size of a viewport that is not empty.
Drawing plan_drawing(const Source& source, const Viewport& viewport, const Options& options, const Device& device,
                     int earlier_frames);

/// For a viewport that has no picture to show, or is empty.
Drawing plan_background(const Viewport& viewport);

/// Each program that drawing such frames can need, in a viewport of any size and with any history.
std::vector<Program> programs_for_drawing(const Source& source, const Description& description,
                                          const Destination& attachment, const Display& display, const Device& device);

}  // namespace yuvgpu::plan
