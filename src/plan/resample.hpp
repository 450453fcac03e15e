#pragma once

#include "plan/scaling.hpp"

// The passes that scale with any scaler and region: see shaders/resample.glsl.
namespace yuvgpu::plan {

/// What those passes have to do.
struct Resampling {
  const Source& source;
  const Options& options;  ///< Resolved.
  const Device& device;
  Scaling scaling;
  Size largest_result;  ///< Work images are made for this size, before it is turned.
  bool unclamped;
};

/// Whether a work image may have this size.
bool fits_work_image(Size size, const Device& device);

/// Whether the options ask for colour to be weighted by an alpha that the source has.
bool weighs_by_alpha(const Source& source, const Options& options);

/// As a rule, one pass converts the pixels that are needed, one scales the height, and the last scales the width. This
/// adds all but the last, and returns that, which has yet to be told what it writes. Moving the region changes neither
/// the programs nor the work images.
Pass add_resampling(Plan& plan, const Resampling& job);

/// Comes last, as the use_ functions of pass.hpp do.
void use_resample(Pass& pass, bool drawn, const KernelSettings& settings);

}  // namespace yuvgpu::plan
