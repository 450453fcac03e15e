#pragma once

#include <yuvgpu/check/diagnose.hpp>

#include "reference/resample.hpp"

namespace yuvgpu::check {

/// The taps of each result pixel. Those that lie outside the picture repeat its edge, as in OpenCV.
std::vector<reference::Taps> taps_of(OtherScaler scaler, const reference::ScaledAxis& axis);

}  // namespace yuvgpu::check
