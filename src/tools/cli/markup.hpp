#pragma once

#include <string>
#include <string_view>

namespace yuvgpu::cli {

/// Any bytes as text for XML or HTML, in an element or in an attribute. What is not UTF-8, or is a control character
/// that XML does not allow, becomes U+FFFD.
std::string escaped(std::string_view text);

}  // namespace yuvgpu::cli
