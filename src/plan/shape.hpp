#pragma once

#include <string_view>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu::plan {

/// What a driver is known to do, beyond what the specifications promise. With none of these, the kernels are right on
/// any driver that conforms.
struct Traits {
  bool adds_round_to_nearest = false;
  bool stores_round_to_nearest = false;  ///< When a float is stored to a normalised image.
  bool texels_are_exact = false;         ///< A normalised texel is fetched with a float's full precision.
  bool gathers = false;                  ///< One gather costs less than the fetches that it replaces.
  bool stores_lane_by_lane = false;      ///< A store is a loop over the invocations.
  bool copies_pay = false;  ///< Storing four pixels at a time to a buffer, and copying that, beats storing to an image.
  bool specializes_late = false;  ///< Vulkan's compiler optimises before it knows the specialization constants.
  bool words_pay = false;         ///< Packing an RGBA8 image's pixels ourselves beats leaving it to the compiler.
};

/// How the block kernel divides a picture on one family of devices.
struct Shape {
  int block_width;       ///< Columns for each invocation: 4, 8 or 16. 0 where there is no compute stage to run it.
  int wide_block_width;  ///< The same for large pictures of packed texels, which repay a longer compilation.
  int rows;              ///< Rows for each invocation, at least one chroma block's. Up to 8 are unrolled.
  int shrunk_rows;       ///< Rows of the result for each invocation that reduces the height.
  int stretched_rows;    ///< The same in the second pass of scaling.
  int group;             ///< Strips in a workgroup: at most the 128 invocations that are guaranteed.
  int yuv_rows;          ///< Rows for each invocation of the conversion to YUV.
  Traits traits{};
};

/// For a GPU that we know nothing more of. Narrow blocks in wide groups: neighbouring invocations read and write
/// neighbouring memory.
inline constexpr Shape gpu_shape{.block_width = 4,
                                 .wide_block_width = 4,
                                 .rows = 8,
                                 .shrunk_rows = 8,
                                 .stretched_rows = 8,
                                 .group = 64,
                                 .yuv_rows = 8,
                                 .traits = {.gathers = true}};

/// Mesa's llvmpipe and lavapipe pay for each fetch, store and invocation, whatever their size.
inline constexpr Shape software_shape{.block_width = 8,
                                      .wide_block_width = 16,
                                      .rows = 32,
                                      .shrunk_rows = 16,
                                      .stretched_rows = 16,
                                      .group = 8,
                                      .yuv_rows = 32,
                                      .traits = {.adds_round_to_nearest = true,
                                                 .stores_round_to_nearest = true,
                                                 .texels_are_exact = true,
                                                 .gathers = true,
                                                 .stores_lane_by_lane = true,
                                                 .copies_pay = true}};

/// By the name that Vulkan or GL gives the device.
Shape shape_for(std::string_view device_name);

}  // namespace yuvgpu::plan
