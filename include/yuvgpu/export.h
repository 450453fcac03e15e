/* Marks the public API. The shared libraries export nothing else. */
#pragma once

#define YUVGPU_API __attribute__((visibility("default")))
