#pragma once

#include "identify/identify.hpp"

// Whether what someone says of a dump adds up. Each gives its doubt in words, or nothing.
namespace yuvgpu::identify {

/// Samples that use bits which the format says are zero, or none of those that it says are the highest.
std::string doubt_depth(Bytes frame, Format format, options::Spelling spelling);

/// A picture with too many samples outside the limited range for those to be overshoot.
std::string doubt_limited_range(const Frame& frame, options::Spelling spelling);

/// Rows that do not continue one another, where another reading's do.
std::string doubt_picture(Bytes head, std::optional<std::size_t> length, const FrameLayout& layout,
                          options::Spelling spelling);

/// For a length that is no whole number of frames: the likeliest readings that it does fit.
std::string what_would_fit(Bytes head, std::size_t length, const FrameLayout& layout, options::Spelling spelling);

/// Android hands out U and V as two views, a byte apart, of one interleaved plane.
std::string doubt_chroma_files(Bytes u, Bytes v, const FrameLayout& layout, options::Spelling spelling);

/// A note on a format's name that means something else to another library.
std::string other_meanings(std::string_view typed, options::Spelling spelling);

}  // namespace yuvgpu::identify
