#pragma once

#include <optional>
#include <vector>

#include "identify/identify.hpp"

namespace yuvgpu::identify {

/// Whether `other` is `one` a byte further on, as two views of an interleaved plane are. They have the same length.
bool leads_by_a_byte(Bytes one, Bytes other);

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

/// The reading of a dump of such frames, if it is one. `strides` are those that its rows suggest.
std::optional<Reading> read_as_android_buffers(const Evidence& evidence, std::vector<std::size_t> strides);

}  // namespace yuvgpu::identify
