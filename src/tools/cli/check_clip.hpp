#pragma once

#include "tools/cli/captures.hpp"
#include "tools/cli/check_report.hpp"
#include "tools/common/flags.hpp"

namespace yuvgpu::cli {

check::Gate gate_of(const Arguments& arguments);

/// A raw input is searched for signs of a wrong layout, unless a manifest has given that.
enum class Layout { from_user, from_manifest };

/// Checks the input that the arguments name and describe. It keeps what --json and --html need, and writes --diff.
CheckReport check_clip(const Arguments& arguments, const CaptureFiles& captures, Purpose purpose, Layout layout);

}  // namespace yuvgpu::cli
