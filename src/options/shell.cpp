#include "options/shell.hpp"

#include "base/text.hpp"

namespace yuvgpu::options {

std::string command_line(const std::vector<std::string>& words) {
  constexpr std::string_view harmless = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+.,/:%=";
  std::string line;
  for (const std::string& word : words) {
    std::string quoted = "'";
    for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
    append_item(line, word.find_first_not_of(harmless) == std::string::npos ? word : quoted + "'", " ");
  }
  return line;
}

std::string as_operand(const std::string& path) {
  if (path == "-") return path;
  const bool looks_like_syntax = path.find_first_of("-+[") == 0;
  const bool looks_like_url = path.find(':') < path.find('/');
  return looks_like_syntax || looks_like_url ? "./" + path : path;
}

}  // namespace yuvgpu::options
