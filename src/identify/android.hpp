#pragma once

#include <optional>

#include "identify/identify.hpp"

namespace yuvgpu::identify {

/// The Y, U and V buffers of an Android image, written one after another. The last two are views, a byte apart, of one
/// interleaved plane, so each lacks one byte of it. Each buffer also lacks the padding after its last row.
struct AndroidBuffers {
  Size size;
  std::size_t stride = 0;

  [[nodiscard]] std::size_t luma_bytes() const;
  [[nodiscard]] std::size_t view_bytes() const;
  [[nodiscard]] std::size_t frame_bytes() const { return luma_bytes() + 2 * view_bytes(); }

  enum class View { first, second };

  /// Which of the frame's two views starts where the plane does. Empty if they are not views of one plane.
  [[nodiscard]] std::optional<View> leading_view(Bytes frame) const;
};

/// The reading of a dump of such frames, if it is one.
std::optional<Reading> read_as_android_buffers(const Evidence& evidence);

}  // namespace yuvgpu::identify
