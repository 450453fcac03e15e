#pragma once

#include "tools/viewer/controls.hpp"

namespace yuvgpu::view {

/// The source's name, and then what is shown and how.
std::string window_title(const Controls& controls);

}  // namespace yuvgpu::view
