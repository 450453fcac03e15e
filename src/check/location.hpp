#pragma once

#include <yuvgpu/check/diagnose.hpp>

namespace yuvgpu::check {

/// What the places of the bad pixels tell.
struct Location {
  std::string text;
  bool names_a_cause = false;
};

Location locate(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance,
                const Circumstances& circumstances);

}  // namespace yuvgpu::check
