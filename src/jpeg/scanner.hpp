#pragma once

#include <algorithm>
#include <array>
#include <yuvgpu/frame.hpp>

#include "jpeg/metadata.hpp"

namespace yuvgpu::jpeg {

/// How every JPEG starts: its start marker, and the first byte of another.
inline constexpr std::array<std::uint8_t, 3> signature{0xff, 0xd8, 0xff};

/// Where the first signature starts, or the length of the bytes if they hold none.
inline std::size_t find_signature(Bytes bytes) {
  return static_cast<std::size_t>(std::search(bytes.begin(), bytes.end(), signature.begin(), signature.end()) -
                                  bytes.begin());
}

/// Finds where a JPEG ends by walking its markers, so that a thumbnail within it is not taken for the next image.
class Scanner {
 public:
  /// `unclosed` means that the next image starts where this one's end marker should be.
  enum class State { incomplete, whole, unclosed, damaged };

  /// `bytes` start with the image. After `incomplete`, call again with more of the same bytes.
  State scan(Bytes bytes);

  /// Where its start marker is, or the last of them. That is not 0 only if there are several.
  [[nodiscard]] std::size_t start() const { return start_; }
  /// Where a whole image ends, or where a damaged one stopped making sense.
  [[nodiscard]] std::size_t length() const { return position_; }
  [[nodiscard]] bool has_pixels() const { return has_frame_header_ && has_scan_; }
  [[nodiscard]] const Metadata& metadata() const { return metadata_; }

 private:
  void note_segment(std::uint8_t marker, Bytes body);

  std::size_t start_ = 0;
  std::size_t position_ = 0;
  bool has_frame_header_ = false;
  bool has_scan_ = false;
  Metadata metadata_;
};

}  // namespace yuvgpu::jpeg
