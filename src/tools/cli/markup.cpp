#include "tools/cli/markup.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>

namespace yuvgpu::cli {
namespace {

/// The bytes of the character that the text starts with, or 0 if XML allows no such character.
std::size_t length_of_character(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  if (first < 0x80) return first >= ' ' || first == '\n' || first == '\t' ? 1 : 0;
  const auto length = static_cast<std::size_t>(std::countl_one(first));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  unsigned code = first & (0x7fU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    const auto bits = static_cast<unsigned char>(byte);
    if (bits >> 6U != 2) return 0;
    code = code << 6U | (bits & 0x3fU);
  }
  constexpr std::array<unsigned, 5> least_code{0, 0, 0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
  const bool is_allowed =
      code >= least_code[length] && code <= 0x10ffff && !is_surrogate && code != 0xfffe && code != 0xffff;
  return is_allowed ? length : 0;
}

}  // namespace

std::string escaped(std::string_view text) {
  constexpr std::string_view special = "<>&\"'";
  std::string result;
  while (!text.empty()) {
    const std::size_t length = length_of_character(text);
    if (length == 0) {
      result += "\xef\xbf\xbd";
    } else if (special.find(text.front()) != std::string_view::npos) {
      result += fmt::format("&#{};", int{text.front()});
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

}  // namespace yuvgpu::cli
