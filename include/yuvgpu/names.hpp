#pragma once

#include <yuvgpu/export.h>

#include <span>
#include <string_view>

// The command line's names for the values of our enums, such as Matrix, Transfer and Backend. For the names of formats,
// see format.hpp.
namespace yuvgpu {

/// Every value, in order.
template <class Enum>
YUVGPU_API std::span<const Enum> all();

/// "bt709", "top-left". Static and null-terminated.
template <class Enum>
YUVGPU_API std::string_view name(Enum value);

/// The reverse, in any case and with any punctuation, as "BT.709". It also takes the names that ffprobe prints, such as
/// "tv" and "smpte2084". Throws ErrorCode::invalid_argument, with the choices.
template <class Enum>
YUVGPU_API Enum parse(std::string_view text);

}  // namespace yuvgpu
