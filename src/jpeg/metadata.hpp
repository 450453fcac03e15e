#pragma once

#include <cstdint>
#include <yuvgpu/description.hpp>
#include <yuvgpu/frame.hpp>

#include "base/fixed_list.hpp"

namespace yuvgpu::jpeg {

/// A further image of the same file, such as a gain map, which the first lists in its MPF segment.
struct Attachment {
  std::size_t start = 0;  ///< Counted from the start of the first image.
  std::size_t length = 0;
};

/// What the application segments and comments of a JPEG say. It allocates nothing, and ignores what is malformed.
struct Metadata {
  static constexpr std::size_t most_attachments = 16;

  /// `position` is where the segment's body lies in the image.
  void note_segment(std::uint8_t marker, Bytes body, std::size_t position);

  Description description{.matrix = Matrix::bt601,
                          .range = Range::full,
                          .siting = Siting::center,
                          .transfer = Property<Transfer>::assumed(Transfer::srgb)};
  FixedList<Attachment, most_attachments> attachments;
};

}  // namespace yuvgpu::jpeg
