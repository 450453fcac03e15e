#pragma once

#include "plan/pass.hpp"

// The one pass of Quality::display, which filters the planes and then applies the matrix: see shaders/display.glsl.
namespace yuvgpu::plan {

/// Whether that gives the chroma that a pass, which has been told what it reads, asks for.
bool suits_display(const Pass& pass);

enum class Sampler { texture_unit, shader };

struct DisplayKind {
  Sampler sampler;
  bool drawn;
  bool has_padding;  ///< Whether the textures may hold more than the crop.
};

/// Comes last, as the use_ functions of pass.hpp do. The options are resolved. If the pass shrinks or has a region,
/// this returns its program for the reductions on the other side of 2.
std::optional<Program> use_display(Pass& pass, const DisplayKind& kind, const Options& options);

}  // namespace yuvgpu::plan
