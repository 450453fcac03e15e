#pragma once

#include <cstdio>
#include <cstdlib>

// YUVGPU_ASSERT states something that our own code guarantees, so only a bug of ours can make it false. A caller's
// mistakes are errors instead: see fail.hpp. It is checked in debug builds and in builds that have the tests.
#if defined(YUVGPU_ASSERTIONS) || !defined(NDEBUG)
#define YUVGPU_ASSERT(condition) ((condition) ? void() : ::yuvgpu::assertion_failed(#condition, __FILE__, __LINE__))
#else
#define YUVGPU_ASSERT(condition) static_cast<void>(sizeof(condition))
#endif

namespace yuvgpu {

[[noreturn]] inline void assertion_failed(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: this is a bug in yuvgpu: %s is false\n", file, line, condition);
  std::abort();
}

}  // namespace yuvgpu
