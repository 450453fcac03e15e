#pragma once

#include <yuvgpu/export.h>

#include <array>
#include <cstddef>
#include <span>
#include <yuvgpu/format.hpp>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu {

/// How the planes of a frame follow one another. Zeros mean "as tight as the format allows".
struct Padding {
  /// Bytes from one row to the next, in stored order. A missing chroma stride follows from the luma stride.
  std::array<std::size_t, max_planes> strides{};
  int stored_height = 0;          ///< Luma rows in memory, as when 1080 are stored as 1088.
  std::size_t offset = 0;         ///< Bytes before the first plane of each buffer.
  bool separate_buffers = false;  ///< Whether each plane starts a buffer of its own.
};

/// Where one plane lies.
struct PlaneLayout {
  int buffer = 0;          ///< Which of the frame's buffers holds it.
  std::size_t offset = 0;  ///< Bytes from the start of that buffer.
  std::size_t stride = 0;  ///< Bytes from one row to the next; 0 for the default.
  bool operator==(const PlaneLayout&) const = default;
};

/// A format, a size, and the place of each plane. Always valid: the constructors throw
/// ErrorCode::invalid_argument, with the numbers, on anything else. A plain value that never allocates.
class YUVGPU_API FrameLayout {
 public:
  /// Planes one after another. Without padding this is FFmpeg's rawvideo layout.
  FrameLayout(Format format, Size size, const Padding& padding = {});

  /// Planes wherever they are, in stored order. A single entry stands for a frame whose other planes follow the
  /// first, and M420 is always given so. `stored_height` is as in Padding.
  static FrameLayout from_planes(Format format, Size size, std::span<const PlaneLayout> planes, int stored_height = 0);

  /// The same memory, read as a frame whose planes each start with their bottom row, as with a negative stride. Offsets
  /// and strides stay positive. It converts the right way up. Tiled formats and M420 are refused.
  [[nodiscard]] FrameLayout as_bottom_up() const;
  [[nodiscard]] bool is_bottom_up() const noexcept { return bottom_up_; }

  [[nodiscard]] Format format() const noexcept { return format_; }
  [[nodiscard]] Size size() const noexcept { return size_; }
  [[nodiscard]] int stored_height() const noexcept { return stored_height_; }
  [[nodiscard]] int plane_count() const noexcept { return plane_count_; }
  [[nodiscard]] int buffer_count() const noexcept;
  [[nodiscard]] PlaneLayout plane(int index) const;

  /// The shortest that a buffer may be. Its last row may lack its padding.
  [[nodiscard]] std::size_t required_bytes(int buffer = 0) const;

  /// The length of a buffer with all of its padding, as in a file.
  [[nodiscard]] std::size_t stored_bytes(int buffer = 0) const;

  bool operator==(const FrameLayout&) const = default;

 private:
  Format format_;
  Size size_;
  int stored_height_;
  int plane_count_;
  std::array<PlaneLayout, max_planes> planes_{};
  bool bottom_up_ = false;
};

}  // namespace yuvgpu
