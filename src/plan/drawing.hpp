#pragma once

#include <vector>
#include <yuvgpu/display.hpp>

#include "format/rectangles.hpp"
#include "plan/plan.hpp"

// Plans a picture and its bars in a part of the host's framebuffer.
namespace yuvgpu::plan {

/// Where a picture is drawn.
struct Viewport {
  Rect area{};
  Destination attachment{};  ///< Its size and corner do not matter.
  Rgba background{};         ///< With the opacity in its alpha.
  std::optional<Rect> clip{};
};

/// What an attachment that encodes sRGB by itself has to be given for this colour.
Rgba light_of_srgb(Rgba colour);

/// Throws if the display makes no sense, or asks for blending that the attachment cannot do.
Viewport viewport_for(const Rect& area, const Destination& attachment, const Display& display);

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
