#include "plan/drawing.hpp"

#include <cmath>

#include "colour/display.hpp"
#include "colour/fields.hpp"

namespace yuvgpu::plan {
namespace {

/// A spare pixel goes to the right of the picture or below it, whichever way the rows run.
Rect centred_in(const Viewport& viewport, Size picture) {
  const Rect& area = viewport.area;
  const int spare_columns = area.width - picture.width;
  const int spare_rows = area.height - picture.height;
  const int rows_before = viewport.attachment.bottom_up ? divide_up(spare_rows, 2) : spare_rows / 2;
  return {area.x + spare_columns / 2, area.y + rows_before, picture.width, picture.height};
}

/// What the picture leaves of the viewport. Some or all of the four are empty.
std::array<Rect, 4> bars_around(const Rect& picture, const Rect& viewport) {
  const Point end{picture.x + picture.width, picture.y + picture.height};
  return {Rect{viewport.x, viewport.y, viewport.width, picture.y - viewport.y},
          Rect{viewport.x, end.y, viewport.width, viewport.y + viewport.height - end.y},
          Rect{viewport.x, picture.y, picture.x - viewport.x, picture.height},
          Rect{end.x, picture.y, viewport.x + viewport.width - end.x, picture.height}};
}

double light_of_srgb(double signal) {
  if (signal <= 0.04045) return signal / 12.92;
  return std::pow((signal + 0.055) / 1.055, 2.4);
}

/// An attachment that encodes sRGB by itself has to be given light.
Pass background_pass(const Viewport& viewport, const Rect& area) {
  constexpr std::size_t alpha = 3;
  Pass pass{.program = {Kernel::clear}, .area = area};
  for (std::size_t channel = 0; channel < pass.colour.size(); ++channel) {
    double value = viewport.background[channel];
    if (viewport.attachment.encodes_srgb && channel != alpha) value = light_of_srgb(value);
    pass.colour[channel] = static_cast<float>(value);
  }
  return pass;
}

/// A side of the result for each way of scaling: shrunk by more than 2 and by less, kept, and enlarged.
std::array<int, 4> kinds_of_scaling(int side) {
  return {std::max(side / 4, 1), std::max(side - 1, 1), side, std::min(side + 1, max_side)};
}

/// The block kernel has one program for a crop of whole blocks, and one for any other.
std::vector<std::optional<Rect>> kinds_of_crop(const Options& options, Size frame, Fit fit) {
  if (fit != Fit::cover) return {options.crop};
  const Rect whole = resolve(options, frame).crop.value();
  const Rect broken{whole.x, whole.y, std::max(whole.width - 1, 1) | 1, whole.height};
  const Rect blocks{round_up(whole.x, glsl::MAX_BLOCK_WIDTH), whole.y, glsl::MAX_BLOCK_WIDTH, whole.height};
  if (blocks.x + blocks.width > whole.x + whole.width) return {whole, broken};
  return {whole, broken, blocks};
}

void add_programs(std::vector<Program>& programs, const Plan& plan) {
  for (const Pass& pass : plan.passes) {
    const bool is_new = std::ranges::find(programs, pass.program) == programs.end();
    if (is_new && pass.program.about().has_shader()) programs.push_back(pass.program);
  }
}

void add_programs_for_all_sizes(std::vector<Program>& programs, const Source& source, const Destination& attachment,
                                Options options, const Device& device, int earlier_frames) {
  options.scale.reset();
  const Size unscaled = output_size(options, source.layout.size());
  for (const int width : kinds_of_scaling(unscaled.width)) {
    for (const int height : kinds_of_scaling(unscaled.height)) {
      options.scale = Size{width, height};
      const Viewport viewport{{0, 0, width, height}, attachment, {}};
      add_programs(programs, plan_drawing(source, viewport, options, device, earlier_frames).plan);
    }
  }
}

}  // namespace

Drawing plan_drawing(const Source& source, const Viewport& viewport, const Options& options, const Device& device,
                     int earlier_frames) {
  const Rect picture = centred_in(viewport, options.scale.value());
  Destination destination = viewport.attachment;
  destination.size = {picture.width, picture.height};
  destination.corner = {picture.x, picture.y};
  Drawing drawing{make_plan(source, destination, {}, options, device, earlier_frames), picture};
  for (const Rect& bar : bars_around(picture, viewport.area)) {
    if (!is_empty(bar)) drawing.plan.passes.push_back(background_pass(viewport, bar));
  }
  return drawing;
}

Drawing plan_background(const Viewport& viewport) {
  Drawing drawing{.picture = {viewport.area.x, viewport.area.y, 0, 0}};
  if (!is_empty(viewport.area)) drawing.plan.passes.push_back(background_pass(viewport, viewport.area));
  return drawing;
}

std::vector<Program> programs_for_drawing(const Source& source, const Description& description,
                                          const Destination& attachment, const Display& display, const Device& device) {
  const Size frame = source.layout.size();
  Display uncropped = display;
  if (display.fit == Fit::cover) uncropped.fit = Fit::stretch;
  const Options shown = detail::draw_options(frame, description, frame, uncropped);

  std::vector<Program> programs;
  for (const std::optional<Rect>& crop : kinds_of_crop(shown, frame, display.fit)) {
    for (const bool second_field : {false, true}) {
      Options options = shown;
      options.crop = crop;
      options.second_field = second_field;
      for (int earlier_frames = 0; earlier_frames <= earlier_frames_wanted(options); ++earlier_frames)
        add_programs_for_all_sizes(programs, source, attachment, options, device, earlier_frames);
    }
  }
  return programs;
}

}  // namespace yuvgpu::plan
