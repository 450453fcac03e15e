#pragma once

#include <optional>
#include <string>
#include <yuvgpu/format.hpp>

#include "io/source_info.hpp"

// The text lines of a YUV4MPEG2 stream. Lines are given without their newline.
namespace yuvgpu::io {

inline constexpr std::string_view y4m_magic = "YUV4MPEG2";
inline constexpr std::size_t max_y4m_line = 4096;

struct Y4mHeader {
  Format format = Format::yuv420;
  Size size{};
  SourceInfo source{};
};

/// Throws ErrorCode::bad_input.
Y4mHeader parse_y4m_header(std::string_view line);

/// The header's description, with the fields that a frame's own line gives. Throws ErrorCode::bad_input if that is not
/// a FRAME line.
SourceInfo parse_y4m_frame(std::string_view line, std::size_t number, SourceInfo header);

/// With its newline. Throws ErrorCode::invalid_argument if Y4M has no tag for the format and siting.
/// The options are resolved, and `rate` is frames and then seconds.
std::string y4m_header(Format format, Size size, const Options& options, Size rate);

}  // namespace yuvgpu::io
