#include "tools/common/fits.hpp"

#include <algorithm>
#include <map>
#include <vector>

#include "base/text.hpp"
#include "format/extent.hpp"

namespace yuvgpu::io {
namespace {

std::string frames_text(std::size_t count) { return fmt::format("{} frame{}", count, count == 1 ? "" : "s"); }

/// Grouped by the number of frames, the commonest formats first.
void add_formats(std::string& hints, Size size, std::size_t length) {
  std::map<std::size_t, std::vector<std::string_view>> by_count;
  for (const FormatInfo& format : formats()) {
    const std::size_t bytes = FrameLayout(format.format, size).stored_bytes();
    if (length % bytes == 0) by_count[length / bytes].push_back(format.name);
  }
  for (const auto& [count, names] : by_count) {
    constexpr std::size_t most = 8;
    std::string list;
    for (std::size_t i = 0; i < std::min(names.size(), most); ++i) append_item(list, names[i]);
    if (names.size() > most) list += fmt::format(" and {} more", names.size() - most);
    append_item(hints, fmt::format("{} of {}", frames_text(count), list), "\n  ");
  }
}

void add_paddings(std::string& hints, const FrameLayout& tried, std::size_t length) {
  const Size size = tried.size();
  int found = 0;
  const auto attempt = [&](const Padding& padding, const std::string& flags) {
    try {
      const std::size_t bytes = FrameLayout(tried.format(), size, padding).stored_bytes();
      if (length % bytes != 0 || ++found > 6) return;
      append_item(hints, fmt::format("{} of {} with {}", frames_text(length / bytes), info(tried.format()).name, flags),
                  "\n  ");
    } catch (const Error&) {
      // Not a padding that this format can have.
    }
  };
  const std::size_t tight = FrameLayout(tried.format(), size).plane(0).stride;
  for (std::size_t stride = tight; stride <= 2 * tight + 256; ++stride)
    attempt({{stride}}, fmt::format("--stride {}", stride));
  for (int rows = size.height + 1; rows <= round_up(size.height, 64); ++rows) {
    if (rows % 8 != 0) continue;
    attempt({.stored_height = rows}, fmt::format("--stored-height {}", rows));
    for (std::size_t stride = round_up(tight + 1, std::size_t{16}); stride <= tight + 256; stride += 16) {
      attempt({{stride}, rows}, fmt::format("--stride {} --stored-height {}", stride, rows));
    }
  }
}

}  // namespace

std::string what_would_fit(const FrameLayout& tried, std::size_t length) {
  std::string hints;
  add_paddings(hints, tried, length);
  add_formats(hints, tried.size(), length);
  const Size size = tried.size();
  if (hints.empty())
    return fmt::format("No format or stride fits {} bytes at {}x{}: the size may be wrong, or the file cut short.",
                       length, size.width, size.height);
  return fmt::format("At {}x{}, {} bytes would fit:\n  {}", size.width, size.height, length, hints);
}

}  // namespace yuvgpu::io
