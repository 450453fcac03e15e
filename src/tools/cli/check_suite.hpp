#pragma once

#include "tools/cli/check_report.hpp"
#include "tools/common/syntax.hpp"

namespace yuvgpu::cli {

/// Checks each clip of the suite that the arguments name. A capture that is missing or unreadable fails its clip alone.
std::vector<CheckReport> check_suite(const Arguments& arguments);

}  // namespace yuvgpu::cli
