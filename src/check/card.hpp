#pragma once

#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

namespace yuvgpu::check {

/// The R'G'B' of PatternKind::card.
Rgba card_at(Point pixel, Size size, int frame, Transfer transfer);

}  // namespace yuvgpu::check
