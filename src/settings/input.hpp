#pragma once

#include "io/container.hpp"
#include "options/given.hpp"

namespace yuvgpu::settings {

Padding padding_of(const options::Given& given);

/// All but the paths, and who hears of doubts and notes.
io::InputOptions input_options(const options::Given& given);

}  // namespace yuvgpu::settings
