#include "identify/reading.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"

namespace yuvgpu::identify {

std::vector<std::pair<options::Id, std::string>> Reading::option_values() const {
  const Size size = layout.size();
  std::vector<std::pair<options::Id, std::string>> values;
  values.emplace_back(option::format, info(layout.format()).name);
  values.emplace_back(option::size, fmt::format("{}x{}", size.width, size.height));
  Padding padding{.stored_height = layout.stored_height()};
  if (layout != FrameLayout(layout.format(), size, padding)) {
    padding.strides[0] = layout.plane(0).stride;
    const int needed = layout == FrameLayout(layout.format(), size, padding) ? 1 : layout.plane_count();
    std::string strides;
    for (int plane = 0; plane < needed; ++plane) append_item(strides, std::to_string(layout.plane(plane).stride), ",");
    values.emplace_back(option::stride, strides);
  }
  if (layout.stored_height() != size.height)
    values.emplace_back(option::stored_height, std::to_string(layout.stored_height()));
  if (is_padded()) values.emplace_back(option::frame_bytes, std::to_string(frame_bytes));
  return values;
}

std::vector<std::string> Reading::arguments() const {
  std::vector<std::string> words;
  for (const auto& [id, value] : option_values()) words.insert(words.end(), {options::Spelling::flags()(id), value});
  return words;
}

std::string Reading::text(options::Spelling spelling) const {
  std::string list;
  for (const auto& [id, value] : option_values())
    append_item(list, spelling(id, value), spelling.is_flags() ? " " : ", ");
  return fmt::format("{} with {}", frames_in_words(frames), list);
}

}  // namespace yuvgpu::identify
