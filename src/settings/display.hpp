#pragma once

#include <yuvgpu/display.hpp>

#include "options/given.hpp"

namespace yuvgpu::settings {

/// Each option is named after its member, except that the screen's colours are `to_primaries` and `to_transfer`, and
/// its rotation is `screen_rotation`, since the plain names are the source's.
Display display_of(const options::Given& given);

}  // namespace yuvgpu::settings
