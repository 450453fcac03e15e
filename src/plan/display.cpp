#include "plan/display.hpp"

#include <cmath>
#include <glm/common.hpp>
#include <glm/vec2.hpp>
#include <utility>

#include "plan/scaling.hpp"

namespace yuvgpu::plan {
namespace {

using Pair = glm::dvec2;

/// Past this many cells across a result pixel, the cells grow instead.
constexpr double most_cells = 16;

glsl::vec4 joined(Pair first, Pair second) {
  return {static_cast<float>(first.x), static_cast<float>(first.y), static_cast<float>(second.x),
          static_cast<float>(second.y)};
}

double cell_size(double reduction) { return reduction > 2 ? 2 * std::ceil(reduction / (2 * most_cells)) : 0; }

/// The matrix, for values that run from 0 to 1 over all the codes of their depth.
void describe_matrix(Pass& pass) {
  const Constants& constants = pass.program.constants;
  const Parameters& given = pass.parameters;
  const auto top = [](const glsl::Component& component) { return std::ldexp(1.0, component.depth) - 1; };
  const auto neutral = [](const glsl::Component& component) {
    return static_cast<double>((1 << component.depth) >> 1);
  };
  const Pair of_v = Pair(given.gains[0], given.gains[2]) * double{given.chroma_scale[1]};  // On red and on green.
  const Pair of_u = Pair(given.gains[1], given.gains[3]) * double{given.chroma_scale[0]};  // On green and on blue.
  const double black = double{given.luma_range[0]} * given.luma_range[1];
  const Pair v_offsets = of_v * neutral(constants.v);
  const Pair u_offsets = of_u * neutral(constants.u);
  pass.block.sample_gains = joined({of_v[0] * top(constants.v), of_u[0] * top(constants.u)},
                                   {of_v[1] * top(constants.v), of_u[1] * top(constants.u)});
  pass.block.sample_offsets = joined({-black - v_offsets[0], -black - u_offsets[0] - v_offsets[1]},
                                     {-black - u_offsets[1], given.luma_range[1] * top(constants.y)});
}

/// Where the result's pixels lie in the planes. A drawn pass goes by the destination's rows and columns, which may be
/// turned, and a dispatched one by those of the picture.
void describe_coordinates(Pass& pass, const Scaling& scaling, bool drawn) {
  const Constants& constants = pass.program.constants;
  const Parameters& given = pass.parameters;
  const Pair frame(given.frame_size[0], given.frame_size[1]);
  const Pair block(constants.sub_x, constants.sub_y);
  const Pair chroma_samples = glm::ceil(frame / block);
  const Pair luma_unit = constants.clamps_coordinates ? Pair(1) : 1.0 / frame;
  const Pair chroma_unit = constants.clamps_coordinates ? Pair(1) : 1.0 / chroma_samples;
  const Pair corner(given.crop[0], given.crop[1]);
  const Pair extent(given.crop[2], given.crop[3]);

  Pair start = corner + Pair(scaling[0].start, scaling[1].start);
  Pair across(scaling[0].step * scaling[0].result_pixels, 0);
  Pair down(0, scaling[1].step * scaling[1].result_pixels);
  if (drawn && constants.transpose) std::swap(across, down);
  if (drawn && constants.mirror_x) start += std::exchange(across, -across);
  if (drawn && constants.mirror_y) start += std::exchange(down, -down);
  pass.block.luma_steps = joined(across * luma_unit, down * luma_unit);
  pass.block.luma_start = joined(start * luma_unit, 1.0 / Pair(given.scaled_size[0], given.scaled_size[1]));

  // Chroma sample i lies at luma pixel i * block + phase, and the centre of each is half a unit further on.
  const Pair phase(given.chroma_phase[0], given.chroma_phase[1]);
  const Pair chroma_offset = 0.5 - (phase + 0.5) / block;
  pass.block.chroma_of_luma = joined(chroma_unit / (block * luma_unit), chroma_offset * chroma_unit);

  // Scaling stops at the centres of the crop's outermost pixels. The chroma of those pixels may be reconstructed from
  // samples outside the crop, but never from padding.
  const Pair first_pixel = corner + 0.5;
  const Pair last_pixel = corner + extent - 0.5;
  const Pair first_chroma = Pair(given.first_chroma[0], given.first_chroma[1]) + 0.5;
  const Pair last_chroma = chroma_samples - 0.5;
  const auto chroma_at = [&](Pair pixel) {
    return glm::clamp(pixel / block + chroma_offset, first_chroma, last_chroma);
  };
  pass.block.luma_limits = joined(first_pixel, last_pixel);
  pass.block.chroma_limits = joined(chroma_at(first_pixel), chroma_at(last_pixel));
}

/// From 0 to 1, the planes have the same coordinates if each chroma sample lies in the middle of a whole block.
bool can_share_coordinates(const Pass& pass, const Constants& constants) {
  const auto is_centred = [&](std::size_t axis, int block) {
    return pass.parameters.frame_size[axis] % block == 0 &&
           2 * pass.parameters.chroma_phase[axis] == static_cast<float>(block - 1);
  };
  if (constants.sub_x == 1 && constants.sub_y == 1) return true;
  return !constants.clamps_coordinates && is_centred(0, constants.sub_x) && is_centred(1, constants.sub_y);
}

/// The pass's program, for a reduction by more than 2 if `averages_cells` is set, and otherwise for any other size.
Program display_program(const Pass& pass, bool averages_cells, bool always_clamps) {
  Program program = pass.program;
  Constants& constants = program.constants;
  constants.averages_cells = averages_cells;
  constants.clamps_coordinates = averages_cells || always_clamps;
  constants.shares_coordinates = can_share_coordinates(pass, constants);
  return program;
}

}  // namespace

bool suits_display(const Pass& pass) {
  const Constants& constants = pass.program.constants;
  const bool subsampled = constants.sub_x > 1 || constants.sub_y > 1;
  return (constants.filter == Filter::bilinear || !subsampled) && constants.field == Field::none &&
         constants.matrix_kind == glsl::YUVGPU_COLOUR_DIFFERENCES;
}

std::optional<Program> use_display(Pass& pass, const DisplayKind& kind, const Options& options) {
  const auto [sampler, drawn, has_padding] = kind;
  YUVGPU_ASSERT(suits_display(pass) && (drawn || sampler == Sampler::texture_unit));
  const Scaling scaling = scaling_of(options);
  const Pair reduction(scaling[0].step, scaling[1].step);
  pass.block.shrink_window = joined(reduction, {cell_size(reduction.x), cell_size(reduction.y)});

  Constants& constants = pass.program.constants;
  // Every GPU rounds to nearest, or within the bound of this quality, so the shader need not.
  constants.stores_round_to_nearest = !constants.undo_srgb;
  if (is_whole(pass.program.fetch)) {
    pass.program.kernel = Kernel::draw_whole;
  } else if (drawn) {
    pass.program.kernel = sampler == Sampler::texture_unit ? Kernel::draw_filtered : Kernel::draw_interpolated;
  } else {
    use_pixels(pass);
    pass.program.kernel = Kernel::filter;
  }

  const bool averages_cells = options.antialias && largest_step(scaling) > 2;
  const bool always_clamps = sampler == Sampler::shader || has_padding;
  pass.program = display_program(pass, averages_cells, always_clamps);
  describe_matrix(pass);
  describe_coordinates(pass, scaling, drawn);
  const bool may_need_both = options.antialias && (options.region || largest_step(scaling) > 1);
  if (!may_need_both) return std::nullopt;
  return display_program(pass, !averages_cells, always_clamps);
}

}  // namespace yuvgpu::plan
