#include "tools/viewer/title.hpp"

#include <array>
#include <bit>
#include <filesystem>
#include <yuvgpu/names.hpp>

#include "base/paths.hpp"

namespace yuvgpu::view {
namespace {

/// The bytes of the first character. 0 if they are not UTF-8, or are a control character.
std::size_t printable_length(std::string_view bytes) {
  const auto byte = [&](std::size_t index) { return static_cast<unsigned char>(bytes[index]); };
  // The ones that lead the first byte count the bytes. Each later byte starts with a single one, and adds six bits.
  const auto length = static_cast<std::size_t>(std::countl_one(byte(0)));
  if (length == 0) return byte(0) >= ' ' && byte(0) <= '~' ? 1 : 0;
  if (length == 1 || length > 4 || length > bytes.size()) return 0;
  unsigned code = byte(0) & (0x7FU >> length);
  for (std::size_t index = 1; index < length; ++index) {
    if (std::countl_one(byte(index)) != 1) return 0;
    code = code << 6 | (byte(index) & 0x3FU);
  }
  constexpr std::array<unsigned, 3> least_code{0xA0, 0x800, 0x10000};  // For two, three and four bytes.
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code >= least_code[length - 2] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

/// A file's name may have any bytes, but a title must be one line of UTF-8. What is not becomes a question mark.
std::string as_title_text(std::string_view bytes) {
  std::string words;
  while (!bytes.empty()) {
    const std::size_t length = printable_length(bytes);
    words += length > 0 ? bytes.substr(0, length) : "?";
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return words;
}

std::string source_name(const Input& input) {
  const std::string& path = input.arguments().operands.front();
  if (path == "-") return "standard input";
  return as_title_text(input.is_camera() ? path : utf8_of(path_of(path).filename()));
}

std::string progress_of(const Controls& controls) {
  if (controls.input.source().state().unplugged) return "unplugged";
  if (controls.is_playing()) return fmt::format("{:.1f} fps", controls.rate);
  return fmt::format("{} at {}", controls.paused() ? "paused" : "ended", controls.input.picture().number);
}

}  // namespace

std::string window_title(const Controls& controls) {
  const Input& input = controls.input;
  const Options now = input.options();
  const FrameLayout& layout = input.picture().layout;
  std::string title = source_name(input);
  // A title that changed with each frame would keep the desktop busy.
  const std::string time = input.timecode(input.picture().number);
  if (!time.empty() && !controls.is_playing()) title += " | " + time;
  title += fmt::format(" | {} {}x{} | {} | {} dropped | {} | {} {} {} {}", info(layout.format()).name,
                       layout.size().width, layout.size().height, progress_of(controls), input.source().state().dropped,
                       name(controls.display.import_status().mode), name(now.matrix), name(now.range), name(now.siting),
                       name(now.filter));
  if (input.picture().may_be_garbled) title += " | may be garbled";
  if (now.converts_colour()) title += " | " + colours_applied(now);
  if (now.deinterlace != Deinterlace::off) title += fmt::format(" | {}", name(now.deinterlace));
  if (const auto scaler = input.chosen_scaler()) title += fmt::format(" | scaled by {}", name(*scaler));
  if (input.has_alpha() && !controls.wants_chequerboard) title += " | alpha ignored";
  if (controls.delay)
    title += fmt::format(" | {} ms delay", std::chrono::round<std::chrono::milliseconds>(*controls.delay).count());
  if (controls.zoom.factor() > 0) title += fmt::format(" | {}x", controls.zoom.factor());
  return title + " - yuvgpu-view";
}

}  // namespace yuvgpu::view
