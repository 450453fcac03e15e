#pragma once

#include <yuvgpu/check/selftest.hpp>

namespace yuvgpu::check {

inline constexpr const char* tensor_case_name = "tensor";

/// The self-test's case for tensors. It fills in all but the time and the command.
CaseResult run_tensor_case(Headless& converter);

}  // namespace yuvgpu::check
