#pragma once

#include <yuvgpu/geometry.hpp>

namespace yuvgpu::kernel {

/// How the block kernel divides a picture.
struct Shape {
  int block_width;       ///< Columns for each invocation: 4, 8 or 16.
  int wide_block_width;  ///< The same for large pictures of packed texels, which repay a longer compilation: up to 32.
  int rows;              ///< Rows for each invocation, at least one chroma block's.
  Size group;            ///< At most the 128 invocations that are guaranteed.
  /// Whether additions and image stores are known to round to nearest, so that the shader need not.
  bool rounds_to_nearest;
  /// Whether storing four pixels at a time to a buffer, and copying that, beats storing to the image.
  bool copies_pay;
};

/// Small blocks and wide groups: neighbouring invocations read and write neighbouring memory.
inline constexpr Shape gpu_shape{4, 4, 2, {32, 4}, false, false};

/// Mesa's software drivers pay for each fetch, store and invocation, whatever their size.
inline constexpr Shape software_shape{8, 32, 16, {8, 1}, true, true};

}  // namespace yuvgpu::kernel
