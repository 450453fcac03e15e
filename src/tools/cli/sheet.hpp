#pragma once

#include <span>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/rgb.hpp>

#include "identify/reading.hpp"

namespace yuvgpu::cli {

/// The first frame under each reading, side by side and labelled. What `head` lacks of a frame is drawn as zeros.
RgbImage draw_sheet(Bytes head, std::span<const identify::Reading> readings);

}  // namespace yuvgpu::cli
