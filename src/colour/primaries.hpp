#pragma once

#include <array>

#include "colour/standards.hpp"

// The matrices that follow from a set of primaries.
namespace yuvgpu {

using Rows3 = std::array<std::array<double, 3>, 3>;

/// From linear RGB to linear RGB, through XYZ, with Bradford adaptation where the white points differ.
Rows3 primaries_matrix(Primaries from, Primaries to);

/// The options are resolved.
LumaWeights luma_weights(const Options& options);

}  // namespace yuvgpu
