#include "identify/late_start.hpp"

#include <algorithm>
#include <map>

#include "identify/signature.hpp"
#include "jpeg/scanner.hpp"

namespace yuvgpu::identify {
namespace {

using namespace std::string_view_literals;

std::string_view as_text(Bytes bytes) { return {reinterpret_cast<const char*>(bytes.data()), bytes.size()}; }

/// Each packet starts with G, and has a counter that goes up by one for each of its stream's packets that has a
/// payload. A flat picture has the first, but not the second.
bool are_transport_packets(Bytes bytes, std::size_t spacing) {
  constexpr std::size_t least_packets = 6;
  constexpr std::size_t most_packets = 64;
  constexpr unsigned padding_stream = 0x1fff;
  std::map<unsigned, unsigned> counters;
  std::size_t packets = 0;
  std::size_t in_step = 0;
  for (std::size_t at = 0; at + 4 <= bytes.size() && packets < most_packets; at += spacing, ++packets) {
    if (bytes[at] != 'G') return false;
    const unsigned stream = (bytes[at + 1] & 0x1fU) << 8U | bytes[at + 2];
    const unsigned counter = bytes[at + 3] & 15U;
    const auto [last, is_new] = counters.try_emplace(stream, counter);
    if (stream == padding_stream || (!is_new && counter == (last->second + 1) % 16)) ++in_step;
    last->second = counter;
  }
  return packets >= least_packets && 4 * in_step >= packets;
}

std::optional<LateStart> find_transport_stream(Bytes bytes) {
  // M2TS has a time code of 4 bytes before each packet, and DVB may have 16 for error correction after it.
  for (const std::size_t spacing : {188U, 192U, 204U}) {
    const std::size_t prefix = spacing == 192 ? 4 : 0;
    for (std::size_t offset = 0; offset < spacing && offset + prefix < bytes.size(); ++offset) {
      if (are_transport_packets(bytes.subspan(offset + prefix), spacing))
        return LateStart{transport_stream, offset, false};
    }
  }
  return std::nullopt;
}

/// Headers that decoding can start from: a start code, which soon has one of some others after it.
struct Headers {
  std::string_view kind;
  std::string_view first;
  std::string_view next_codes;
};

/// A program stream comes first, since it holds one of the others.
constexpr std::array<Headers, 6> headers{{{program_stream, "\0\0\1\xba"sv, "\xbb\xbd\xbe\xbf\xc0\xe0"},
                                          {hevc_stream, "\0\0\1\x40\x01\x0c"sv, "\x42"},
                                          {h264_stream, "\0\0\1\x67"sv, "\x68"},
                                          {h264_stream, "\0\0\1\x27"sv, "\x28"},
                                          {mpeg_video_stream, "\0\0\1\xb3"sv, "\xb5\xb8"},
                                          {mpeg4_stream, "\0\0\1\xb0"sv, "\xb5"}}};

/// Dark pictures and planes of words have many such bytes too, but they also have 0, 0, 2, which these streams avoid.
bool looks_compressed(std::string_view text) {
  constexpr std::size_t judged_bytes = 128;
  return text.substr(0, judged_bytes).find("\0\0\2"sv) == std::string_view::npos;
}

std::optional<LateStart> find_headers(Bytes bytes) {
  constexpr std::string_view start_code = "\0\0\1"sv;
  constexpr std::size_t longest_header = 300;
  const std::string_view text = as_text(bytes);
  for (const Headers& wanted : headers) {
    for (std::size_t at = text.find(wanted.first); at != std::string_view::npos; at = text.find(wanted.first, at + 1)) {
      const std::string_view after = text.substr(at + wanted.first.size(), longest_header);
      const std::size_t next = after.find(start_code);
      if (next == std::string_view::npos || next + start_code.size() >= after.size()) continue;
      const bool is_followed = wanted.next_codes.find(after[next + start_code.size()]) != std::string_view::npos;
      if (is_followed && looks_compressed(after.substr(0, next))) return LateStart{wanted.kind, at};
    }
  }
  return std::nullopt;
}

/// A DV frame starts with a header block of 80 bytes, and then one of subcodes.
std::optional<LateStart> find_dv(Bytes bytes) {
  const std::string_view text = as_text(bytes);
  constexpr std::string_view header = "\x1f\x07\0"sv;
  for (std::size_t at = text.find(header); at != std::string_view::npos; at = text.find(header, at + 1)) {
    if (kind_of_file(bytes.subspan(at)) == dv_stream &&
        text.substr(std::min(at + 80, text.size())).starts_with("\x3f\x07\0"sv))
      return LateStart{dv_stream, at};
  }
  return std::nullopt;
}

/// Many kinds of file hold a JPEG as a thumbnail. In a recording, the end of another image comes before it.
std::optional<LateStart> find_mjpeg(Bytes bytes) {
  constexpr int most_tries = 64;
  constexpr std::size_t longest_gap = 4096;
  std::size_t at = 0;
  for (int tries = 0; tries < most_tries; ++tries, ++at) {
    at += jpeg::find_signature(bytes.subspan(at));
    if (at == bytes.size()) break;
    jpeg::Scanner scanner;
    const jpeg::Scanner::State state = scanner.scan(bytes.subspan(at));
    if (state != jpeg::Scanner::State::whole && state != jpeg::Scanner::State::unclosed) continue;
    const Bytes after = bytes.subspan(at + scanner.length());
    const bool has_one_before = as_text(bytes.first(at)).find("\xff\xd9") != std::string_view::npos;
    const bool has_one_after = jpeg::find_signature(after) < std::min(after.size(), longest_gap);
    if (has_one_before || has_one_after) return LateStart{mjpeg_stream, at};
  }
  return std::nullopt;
}

}  // namespace

std::optional<LateStart> find_late_start(Bytes bytes, bool is_whole) {
  if (const auto start = find_transport_stream(bytes)) return start;
  // A few bytes of a program stream may show only the video inside it.
  if (!is_whole && bytes.size() <= late_start_search_bytes.front()) return std::nullopt;
  if (const auto start = find_mjpeg(bytes)) return start;
  if (const auto start = find_headers(bytes)) return start;
  return find_dv(bytes);
}

}  // namespace yuvgpu::identify
