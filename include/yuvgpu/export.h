/* Marks the public API. The shared libraries export nothing else. */
#pragma once

#if !defined(_WIN32)
#define YUVGPU_API __attribute__((visibility("default")))
#elif defined(YUVGPU_BUILDING_DLL)
#define YUVGPU_API __declspec(dllexport)
#else
/* The API has no variables, so a program needs no dllimport, and is compiled alike for the DLL and the static
 * libraries. */
#define YUVGPU_API
#endif
