#pragma once

#include "check/clip_check.hpp"
#include "options/given.hpp"

namespace yuvgpu::settings {

check::Gate gate_of(const options::Given& given, double tolerance);

}  // namespace yuvgpu::settings
