#pragma once

#include <array>

#include "io/container.hpp"
#include "settings/settings.hpp"

// What the tool's test patterns and Python's share.
namespace yuvgpu::settings {

/// In the order of check::PatternKind.
inline constexpr std::array<std::string_view, 5> pattern_kinds{"bars", "ramp", "noise", "siting", "card"};

/// How a pattern is encoded, resolved for its size, which must have been given.
inline Options pattern_encoding(const options::Given& given, const io::InputOptions& wanted) {
  return resolve(Settings(given).options(io::with_range(implied_range(wanted.format_name))), wanted.size.value());
}

}  // namespace yuvgpu::settings
