#pragma once

#include <string>
#include <yuvgpu/frame.hpp>

namespace yuvgpu::identify {

inline constexpr std::size_t signature_bytes = 600;

/// "a PNG image", "an MP4 or QuickTime file". Empty if the bytes start as no format that we know.
std::string_view kind_of_file(Bytes start);

/// Names such a file, and the command that pipes it in as YUV. Empty if kind_of_file() is.
std::string advice_for_compressed(Bytes start, const std::string& path);

}  // namespace yuvgpu::identify
