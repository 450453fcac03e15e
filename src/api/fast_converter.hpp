#pragma once

#include <yuvgpu/yuvgpu.hpp>

#include "check/fast_path.hpp"

namespace yuvgpu {

/// The simd backend, for checking. Empty if this build or this processor lacks it, and the reference then does the
/// work.
inline check::FastConverter open_fast_converter() {
  try {
    const auto simd = std::make_shared<Headless>(open_headless({.backend = Backend::simd}));
    return [simd](const Frame& frame, const MutableRgbView& result, const Options& options) {
      simd->convert_into(frame, result, options);
    };
  } catch (const Error& error) {
    if (error.code() != ErrorCode::unavailable) throw;
    return nullptr;
  }
}

}  // namespace yuvgpu
