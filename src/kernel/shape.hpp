#pragma once

#include <yuvgpu/geometry.hpp>

namespace yuvgpu::kernel {

/// How the block kernel divides a picture.
struct Shape {
  int block_width;  ///< Columns for each invocation: 4, 8 or 16.
  int rows;         ///< Rows for each invocation, at least one chroma block's.
  Size group;       ///< At most the 128 invocations that are guaranteed.
  /// Whether image stores are known to round to nearest, so that the shader need not.
  bool stores_round;
};

/// Small blocks and wide groups: neighbouring invocations read and write neighbouring memory.
inline constexpr Shape gpu_shape{4, 2, {32, 4}, false};

/// Mesa's software drivers pay for each fetch and each invocation, whatever their size.
inline constexpr Shape software_shape{16, 16, {8, 1}, true};

}  // namespace yuvgpu::kernel
