#pragma once

#include <yuvgpu/display.hpp>

#include "tools/common/syntax.hpp"

namespace yuvgpu::python {

/// The display that render()'s keywords ask for. Each is named after its member, except that the screen's colours are
/// --to-primaries and --to-transfer, since the plain names are the source's.
Display display_of(const cli::Arguments& arguments);

}  // namespace yuvgpu::python
