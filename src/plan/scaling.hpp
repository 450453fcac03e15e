#pragma once

#include "plan/pass.hpp"

// Where the pixels of a scaled result lie in the crop, before it is turned.
namespace yuvgpu::plan {

/// Pixels from `first` up to, and not including, `end`.
struct Span {
  int first = 0;
  int end = 0;
};

struct ScaledAxis {
  int source_pixels = 1;
  int result_pixels = 1;
  double start = 0;   ///< Of the region.
  double step = 1;    ///< From one result pixel to the next, in source pixels.
  double margin = 0;  ///< The edge_margin, which is negative where the upright picture runs the other way.

  /// The result pixels whose centres lie in the picture.
  [[nodiscard]] Span inside() const;

  /// The source pixels that lie within this distance of any centre, and at least one.
  [[nodiscard]] Span within(double reach) const;
};

/// Across, and then down.
using Scaling = std::array<ScaledAxis, 2>;

/// The options are resolved.
Scaling scaling_of(const Options& options);

inline double largest_step(const Scaling& scaling) { return std::max(scaling[0].step, scaling[1].step); }

/// How far the kernel reaches from a centre, in source pixels.
double reach_of(const ScaledAxis& axis, const Options& options);

/// Tells the pass where the centres lie along one axis, for a source that starts `skipped` pixels into the crop.
void describe_centres(Block& block, std::size_t index, const ScaledAxis& axis, int skipped, const Options& options);

/// The rotation and flip of the options.
Turn turn_of(const Options& options);

}  // namespace yuvgpu::plan
