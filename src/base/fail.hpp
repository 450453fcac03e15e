#pragma once

#include <fmt/format.h>

#include <cerrno>
#include <string>
#include <system_error>
#include <yuvgpu/error.hpp>

namespace yuvgpu {

template <class... Args>
[[noreturn]] void fail(ErrorCode code, fmt::format_string<Args...> text, Args&&... args) {
  throw Error(code, fmt::format(text, std::forward<Args>(args)...));
}

/// For the caller's mistakes.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> text, Args&&... args) {
  fail(ErrorCode::invalid_argument, text, std::forward<Args>(args)...);
}

inline std::string errno_text(int error = errno) { return std::generic_category().message(error); }

}  // namespace yuvgpu
