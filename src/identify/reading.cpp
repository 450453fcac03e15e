#include "identify/reading.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "options/shell.hpp"

namespace yuvgpu::identify {

std::vector<std::string> Reading::arguments() const {
  const Size size = layout.size();
  std::vector<std::string> words{"--format", std::string(info(layout.format()).name), "--size",
                                 fmt::format("{}x{}", size.width, size.height)};
  const auto add = [&](const char* flag, const std::string& value) { words.insert(words.end(), {flag, value}); };
  Padding padding{.stored_height = layout.stored_height()};
  if (layout != FrameLayout(layout.format(), size, padding)) {
    padding.strides[0] = layout.plane(0).stride;
    const int needed = layout == FrameLayout(layout.format(), size, padding) ? 1 : layout.plane_count();
    std::string strides;
    for (int plane = 0; plane < needed; ++plane) append_item(strides, std::to_string(layout.plane(plane).stride), ",");
    add("--stride", strides);
  }
  if (layout.stored_height() != size.height) add("--stored-height", std::to_string(layout.stored_height()));
  if (is_padded()) add("--frame-bytes", std::to_string(frame_bytes));
  return words;
}

std::string Reading::text() const {
  return fmt::format("{} with {}", frames_in_words(frames), options::command_line(arguments()));
}

}  // namespace yuvgpu::identify
