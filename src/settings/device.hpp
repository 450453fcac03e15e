#pragma once

#include <yuvgpu/headless.hpp>

#include "options/given.hpp"

namespace yuvgpu::settings {

ImportOptions import_options(const options::Given& given);

/// Unless a number of threads is given, there is one on each core.
HeadlessOptions headless_options(const options::Given& given);

}  // namespace yuvgpu::settings
