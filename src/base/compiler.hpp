#pragma once

// What each compiler spells in its own way.
#if defined(__GNUC__) || defined(__clang__)
#define YUVGPU_INLINED_LAMBDA __attribute__((always_inline))
#define YUVGPU_DO_NOT_UNROLL _Pragma("GCC unroll 1")
#else
#define YUVGPU_INLINED_LAMBDA [[msvc::forceinline]]
#define YUVGPU_DO_NOT_UNROLL
#endif

/// For a function that our programs look up in one of our modules.
#if defined(_WIN32)
#define YUVGPU_MODULE_ENTRY extern "C" __declspec(dllexport)
#else
#define YUVGPU_MODULE_ENTRY extern "C" __attribute__((visibility("default")))
#endif
