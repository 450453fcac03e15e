#pragma once

#include <string>
#include <yuvgpu/layout.hpp>

namespace yuvgpu::io {

/// For a raw file that is no whole number of frames: which formats, strides or stored heights would fit its length.
std::string what_would_fit(const FrameLayout& tried, std::size_t length);

}  // namespace yuvgpu::io
