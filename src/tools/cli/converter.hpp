#pragma once

#include <yuvgpu/headless.hpp>

namespace yuvgpu::cli {

/// As open_headless(). If `auto` finds nothing but the reference, it says that this is slow, and why there is nothing
/// faster.
Headless open_converter(const HeadlessOptions& options, bool quiet);

/// The same among the backends that need no driver.
Headless open_cpu_converter(int threads, bool quiet);

}  // namespace yuvgpu::cli
