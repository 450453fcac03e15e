#pragma once

#include "check/aspects.hpp"
#include "check/probes.hpp"

namespace yuvgpu::check {

/// Whether the errors are a linear function of the expected Y, U and V, as a mistyped coefficient or a picture control
/// makes them.
std::optional<Cause> find_wrong_coefficients(std::span<const ProbedPixel> pixels, const LumaWeights& weights);

}  // namespace yuvgpu::check
