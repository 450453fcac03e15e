#include "options/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace yuvgpu::options {

std::string Spelling::operator()(Id id) const {
  std::string word(row_of(id).name);
  if (!is_flags_) return word;
  std::ranges::replace(word, '_', '-');
  return "--" + word;
}

std::string Spelling::operator()(Id id, std::string_view value) const {
  if (is_flags_) return fmt::format("{} {}", (*this)(id), value);
  return fmt::format("{}='{}'", (*this)(id), value);
}

std::string Spelling::operator()(Id id, std::size_t value) const {
  return fmt::format("{}{}{}", (*this)(id), is_flags_ ? " " : "=", value);
}

}  // namespace yuvgpu::options
