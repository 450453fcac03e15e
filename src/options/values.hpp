#pragma once

#include <array>
#include <string_view>
#include <vector>
#include <yuvgpu/format.hpp>

// The values of options, from text. Each throws ErrorCode::invalid_argument and names `option`.
namespace yuvgpu::options {

/// Throws "OPTION takes WANTED, not 'TEXT'".
[[noreturn]] void refuse_value(std::string_view text, std::string_view option, std::string_view wanted);

/// "cif", "1080p" and the like.
std::optional<Size> named_size(std::string_view name);

/// Whether the size is common enough to have a name.
bool is_named_size(Size size);

/// "1920x1080", "16*16", or a name.
Size parse_size(std::string_view text, std::string_view option);

/// "X,Y,W,H"
Rect parse_rect(std::string_view text, std::string_view option);

/// Exactly `count` numbers with commas between them, which may be negative and have fractions. Whether they are finite
/// is for the caller to check. `wanted` describes them in the error.
std::vector<double> parse_numbers(std::string_view text, std::string_view option, std::size_t count,
                                  std::string_view wanted);

/// "S[,S,S]"
std::array<std::size_t, max_planes> parse_strides(std::string_view text, std::string_view option);

std::size_t parse_count(std::string_view text, std::string_view option, std::size_t least, std::size_t most);

/// "25", "29.97" or "30000/1001", as frames and then seconds.
Size parse_rate(std::string_view text, std::string_view option);

/// Finite, and not negative.
double parse_amount(std::string_view text, std::string_view option);

}  // namespace yuvgpu::options
