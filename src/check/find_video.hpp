#pragma once

#include <optional>
#include <yuvgpu/rgb.hpp>

namespace yuvgpu::check {

/// Whether a picture has enough contrast to be found.
bool has_contrast(const RgbView& picture);

/// Where a larger picture, such as a screenshot, shows all of `video` the right way up, at any scale. Its shape there
/// is near its own, near the one that `pixel_aspect` gives it, or that of all but the larger picture's plain border.
std::optional<Rect> find_video(const RgbView& video, Size pixel_aspect, const RgbView& larger);

}  // namespace yuvgpu::check
