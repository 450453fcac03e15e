#pragma once

#include "check/subject.hpp"

namespace yuvgpu::check {

/// The public diagnose(), for a picture that has been measured against what was asked.
Diagnosis diagnose(const Subject& subject, const Measurement& measured);

/// Throws for a tolerance that makes no sense.
void check_tolerance(double tolerance);

}  // namespace yuvgpu::check
