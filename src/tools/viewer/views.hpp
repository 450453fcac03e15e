#pragma once

#include "tools/viewer/analysis.hpp"

// The pictures that the CPU draws in place of the GPU's. All are rgba8.
namespace yuvgpu::view {

/// What the window shows of a frame. The last two need someone else's RGB.
enum class View { colour, y, u, v, alpha, outside_range, wipe, heat };

std::string_view name_of(View view);
/// Which channel a view shows alone.
std::optional<Channel> channel_of(View view);

/// A colour that a view paints over the picture, and what it means.
struct Mark {
  std::array<std::uint8_t, 3> colour;
  const char* meaning;
};

/// Empty for a view that marks nothing.
std::span<const Mark> marks_of(View view);

/// For any view but `colour`, at `size`, which is at most that of the result. A single marked pixel is never lost to
/// that. `theirs` has the result's size, and is needed for `wipe`, which is just that picture, and for `heat`.
RgbImage draw_view(View view, const Analysis& analysis, const RgbImage* theirs, Size size);

}  // namespace yuvgpu::view
