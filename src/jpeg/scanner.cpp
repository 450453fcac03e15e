#include "jpeg/scanner.hpp"

#include <algorithm>
#include <cstring>
#include <string_view>

namespace yuvgpu::jpeg {
namespace {

constexpr std::uint8_t marker_prefix = 0xff;
constexpr std::uint8_t first_restart = 0xd0;
constexpr std::uint8_t start_of_image = 0xd8;
constexpr std::uint8_t end_of_image = 0xd9;
constexpr std::uint8_t start_of_scan = 0xda;
constexpr std::uint8_t first_application_segment = 0xe0;

constexpr std::size_t marker_bytes = 2;
constexpr std::size_t length_bytes = 2;

/// C4, C8 and CC lie in the same range, and are tables.
bool is_frame_header(std::uint8_t marker) { return marker >> 4U == 0xc && (marker == 0xc0 || marker % 4 != 0); }

/// A stuffed byte of compressed data, or a marker that stands alone.
bool has_no_segment(std::uint8_t marker) { return marker <= 1 || (marker >= first_restart && marker < start_of_image); }

std::size_t find_prefix(Bytes bytes, std::size_t from) {
  const void* found = from < bytes.size() ? std::memchr(&bytes[from], marker_prefix, bytes.size() - from) : nullptr;
  return found != nullptr ? static_cast<std::size_t>(static_cast<const std::uint8_t*>(found) - bytes.data())
                          : bytes.size();
}

}  // namespace

void Scanner::note_segment(std::uint8_t marker, Bytes body) {
  has_frame_header_ |= is_frame_header(marker);
  has_scan_ |= marker == start_of_scan;
  metadata_.note_segment(marker, body, position_ + marker_bytes + length_bytes);
}

Scanner::State Scanner::scan(Bytes bytes) {
  if (position_ == 0) {
    if (bytes.size() < signature.size()) return State::incomplete;
    if (!std::ranges::equal(bytes.first(signature.size()), signature)) return State::damaged;
    position_ = marker_bytes;
  }
  while (true) {
    position_ = find_prefix(bytes, position_);
    const Bytes rest = bytes.subspan(position_);
    if (rest.size() < marker_bytes) return State::incomplete;
    const std::uint8_t marker = rest[1];
    // Some cameras write the start marker twice.
    if (marker == start_of_image && position_ == start_ + marker_bytes) {
      start_ = position_;
      position_ += marker_bytes;
      continue;
    }
    if (marker == start_of_image) return has_pixels() ? State::unclosed : State::damaged;
    if (marker == end_of_image) {
      position_ += marker_bytes;
      return has_pixels() ? State::whole : State::damaged;
    }
    if (marker == marker_prefix || has_no_segment(marker)) {
      ++position_;
      continue;
    }
    if (rest.size() < marker_bytes + length_bytes) return State::incomplete;
    const std::size_t segment = std::size_t{rest[2]} << 8U | rest[3];  // It counts its own length.
    if (segment < length_bytes) return State::damaged;
    if (rest.size() < marker_bytes + segment) return State::incomplete;
    // Only metadata holds other images. In a table, this is the next image, and ours was cut off.
    const bool is_metadata = marker >= first_application_segment;
    const Bytes with_next_marker = rest.first(std::min(rest.size(), segment + 2 * marker_bytes));
    if (!is_metadata && find_signature(with_next_marker) != with_next_marker.size()) return State::damaged;
    note_segment(marker, rest.subspan(marker_bytes + length_bytes, segment - length_bytes));
    position_ += marker_bytes + segment;
  }
}

}  // namespace yuvgpu::jpeg
