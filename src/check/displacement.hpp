#pragma once

#include <yuvgpu/check/diagnose.hpp>

namespace yuvgpu::check {

/// A hypothesis that fits far better than `start` by moving something: the whole picture, its chroma, or its fields.
std::optional<Hypothesis> find_displacement(const Frame& frame, const RgbView& rgb, const Hypothesis& start);

}  // namespace yuvgpu::check
