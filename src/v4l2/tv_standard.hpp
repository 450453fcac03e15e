#pragma once

#include <optional>

#include "v4l2/device.hpp"

// The TV standards of analogue inputs.
namespace yuvgpu::v4l2 {

/// Makes an analogue input take the TV standard of its signal, if it detects another. No driver does so by itself.
void follow_standard(Device& device);

enum class TvLines { unknown, lines_525, lines_625 };

/// Of the standard that the input is set to. `unknown` for an input that is not analogue.
TvLines tv_lines(Device& device);

/// The width and height of a pixel in a picture of this size, if that is how BT.601 samples such a signal.
std::optional<Size> bt601_pixel_aspect(TvLines lines, Size picture);

}  // namespace yuvgpu::v4l2
