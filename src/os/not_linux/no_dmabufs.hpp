#pragma once

#include "base/fail.hpp"

namespace yuvgpu {

inline constexpr const char* no_dmabufs = "DMA-BUFs are unsupported on this system; only Linux has them";

[[noreturn]] inline void lack_dmabufs(ErrorCode code = ErrorCode::unsupported) { throw Error(code, no_dmabufs); }

}  // namespace yuvgpu
