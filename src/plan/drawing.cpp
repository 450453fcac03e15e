#include "plan/drawing.hpp"

#include <cmath>

#include "base/fail.hpp"
#include "colour/curves.hpp"
#include "colour/display.hpp"
#include "colour/fields.hpp"
#include "colour/standards.hpp"
#include "plan/pass.hpp"

namespace yuvgpu::plan {
namespace {

constexpr std::size_t alpha = 3;

Rect within_clip(const Rect& area, const Viewport& viewport) {
  return intersection(area, viewport.clip.value_or(area));
}

/// Covers an area with one colour, or blends that over it.
Pass fill_pass(const Destination& attachment, const Rect& area, Rgba colour) {
  Pass pass{.program = {Kernel::clear}, .area = area};
  if (attachment.blends) {
    pass.program = {Kernel::fill, Fetch::plain, Store::image_unformatted};
    pass.program.constants.blends = true;
    pass.program.constants.undo_srgb = attachment.encodes_srgb;
  }
  if (attachment.encodes_srgb) colour = light_of_srgb(colour);
  for (std::size_t channel = 0; channel < colour.size(); ++channel) {
    const bool is_premultiplied = attachment.blends && channel != alpha;
    pass.parameters.fill_colour[channel] = static_cast<float>(colour[channel] * (is_premultiplied ? colour[alpha] : 1));
  }
  return pass;
}

/// Fills what `inner` leaves of `outer`.
void add_strips(Plan& plan, const Viewport& viewport, const Rect& inner, const Rect& outer, const Rgba& colour) {
  const bool changes_nothing = viewport.attachment.blends && colour[alpha] == 0;
  if (changes_nothing) return;
  for (const Rect& strip : strips_around(inner, outer)) {
    const Rect area = within_clip(strip, viewport);
    if (!is_empty(area)) plan.passes.push_back(fill_pass(viewport.attachment, area, colour));
  }
}

void add_bars(Plan& plan, const Viewport& viewport, const Rect& picture) {
  add_strips(plan, viewport, picture, viewport.area, viewport.background);
  // Bars may appear at any time, as the opacity or the shape of the region changes.
  if (viewport.attachment.blends) plan.spares.push_back(fill_pass(viewport.attachment, {}, {}).program);
}

/// The part of the last pass's area in which it shows the picture. A region may reach further.
Rect covered_by(const Pass& pass) {
  const auto [left, top, right, bottom] = pass.block.inside;
  return place_of(pass, {left, top, right - left, bottom - top});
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
  const auto add = [&](const Program& program) {
    const bool is_new = std::ranges::find(programs, program) == programs.end();
    if (is_new && program.about().has_shader()) programs.push_back(program);
  };
  for (const Pass& pass : plan.passes) add(pass.program);
  std::ranges::for_each(plan.spares, add);
}

void add_programs_for_all_sizes(std::vector<Program>& programs, const Source& source, const Destination& attachment,
                                Options options, const Device& device, int earlier_frames) {
  Options as_it_is = options;
  as_it_is.scale.reset();
  as_it_is.region.reset();
  const Size unscaled = output_size(as_it_is, source.layout.size());
  for (const int width : kinds_of_scaling(unscaled.width)) {
    for (const int height : kinds_of_scaling(unscaled.height)) {
      options.scale = Size{width, height};
      const Viewport viewport{{0, 0, width, height}, attachment, {}};
      add_programs(programs, plan_drawing(source, viewport, options, device, earlier_frames).plan);
    }
  }
}

}  // namespace

Rgba light_of_srgb(Rgba colour) {
  for (std::size_t channel = 0; channel < alpha; ++channel)
    colour[channel] = to_light(colour[channel], Transfer::srgb) / sdr_white;
  return colour;
}

Viewport viewport_for(const Rect& area, const Destination& attachment, const Display& display) {
  detail::check_display(display);
  Viewport viewport{area, attachment, display.background, display.clip};
  viewport.background[alpha] *= display.opacity;
  if (display.blend == Blend::replace) return viewport;
  if (!attachment.can_blend) fail(ErrorCode::unsupported, "this device cannot blend into the attachment's format");
  viewport.attachment.blends = true;
  if (attachment.blends_in_light) viewport.attachment.encodes_srgb = true;
  return viewport;
}

Drawing plan_drawing(const Source& source, const Viewport& viewport, const Options& options, const Device& device,
                     int earlier_frames) {
  const Rect picture = centred_in(viewport.area, options.scale.value(), viewport.attachment.bottom_up);
  Destination destination = viewport.attachment;
  destination.size = {picture.width, picture.height};
  destination.corner = {picture.x, picture.y};
  destination.viewport = {viewport.area.width, viewport.area.height};
  Drawing drawing{make_plan(source, destination, {}, options, device, earlier_frames), picture};

  Pass& last = *(drawing.plan.passes.end() - 1);
  const Rect covered = covered_by(last);
  if (const Rect shown = within_clip(covered, viewport); shown != picture) last.scissor = shown;
  add_strips(drawing.plan, viewport, covered, picture, {});
  add_bars(drawing.plan, viewport, picture);
  return drawing;
}

Drawing plan_background(const Viewport& viewport) {
  Drawing drawing{.picture = {viewport.area.x, viewport.area.y, 0, 0}};
  if (!is_empty(viewport.area)) add_bars(drawing.plan, viewport, drawing.picture);
  return drawing;
}

std::vector<Program> programs_for_drawing(const Source& source, const Description& description,
                                          const Destination& attachment, const Display& display, const Device& device) {
  const Size frame = source.layout.size();
  Display uncropped = display;
  if (display.fit == Fit::cover) uncropped.fit = Fit::stretch;
  const Options shown = detail::draw_options(frame, description, frame, uncropped);

  const Destination used_attachment = viewport_for({}, attachment, display).attachment;

  std::vector<Program> programs;
  for (const std::optional<Rect>& crop : kinds_of_crop(shown, frame, display.fit)) {
    for (const bool second_field : {false, true}) {
      Options options = shown;
      options.crop = crop;
      options.second_field = second_field;
      for (int earlier_frames = 0; earlier_frames <= earlier_frames_wanted(options); ++earlier_frames)
        add_programs_for_all_sizes(programs, source, used_attachment, options, device, earlier_frames);
    }
  }
  return programs;
}

}  // namespace yuvgpu::plan
