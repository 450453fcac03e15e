#pragma once

#include <cstdint>
#include <span>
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
  /// Storing four pixels at a time to a buffer, and then copying the buffer, is faster than storing to an image.
  bool prefers_buffer_copy = false;
  /// Uploads are faster to convert from wide integer texels than from ordinary textures, which can be filtered.
  bool prefers_packed_texels = false;
  bool specializes_late = false;     ///< Vulkan's compiler optimises before it knows the specialization constants.
  bool prefers_word_stores = false;  ///< It is faster to pack an RGBA8 image's pixels ourselves than to let it.
};

/// How many pixels an invocation converts, and how large a workgroup is, on one family of devices.
struct KernelSettings {
  int block_width;       ///< Columns for each invocation: 4, 8 or 16. 0 where the block kernel is not used.
  int wide_block_width;  ///< The same for large pictures of packed texels, which repay a longer compilation.
  int rows;              ///< Rows for each invocation, at least one chroma block's. Up to 8 are unrolled.
  int shrunk_rows;       ///< Rows of the result for each invocation that reduces the height.
  int stretched_rows;    ///< The same in the second pass of scaling.
  int group;             ///< Invocations in a workgroup: at most the 128 that are guaranteed.
  int yuv_rows;          ///< Rows for each invocation of the conversion to YUV.
  int run_pixels;        ///< Up to 4 pixels along the scaled axis for each invocation of resample.comp...
  int run_lines;         ///< ...in each of up to 8 lines.
  Traits traits{};
};

/// For a GPU that we know nothing more about. With narrow blocks in wide groups, neighbouring invocations read and
/// write neighbouring memory.
inline constexpr KernelSettings gpu_settings{.block_width = 4,
                                             .wide_block_width = 4,
                                             .rows = 8,
                                             .shrunk_rows = 8,
                                             .stretched_rows = 8,
                                             .group = 64,
                                             .yuv_rows = 8,
                                             .run_pixels = 2,
                                             .run_lines = 2,
                                             .traits = {.gathers = true}};

/// Mesa's llvmpipe and lavapipe pay for each fetch, store and invocation, whatever its size.
inline constexpr KernelSettings software_settings{.block_width = 8,
                                                  .wide_block_width = 16,
                                                  .rows = 32,
                                                  .shrunk_rows = 16,
                                                  .stretched_rows = 16,
                                                  .group = 8,
                                                  .yuv_rows = 32,
                                                  .run_pixels = 4,
                                                  .run_lines = 8,
                                                  .traits = {.adds_round_to_nearest = true,
                                                             .stores_round_to_nearest = true,
                                                             .texels_are_exact = true,
                                                             .gathers = true,
                                                             .stores_lane_by_lane = true,
                                                             .prefers_buffer_copy = true,
                                                             .prefers_packed_texels = true}};

struct DeviceFamily {
  std::string_view name;
  KernelSettings settings;
};

/// Every family that has settings of its own.
std::span<const DeviceFamily> device_families();

/// `driver_id` is a VkDriverId, or 0 if the device does not give one.
KernelSettings settings_for_vulkan(std::uint32_t vendor_id, std::uint32_t driver_id);

/// GL has no IDs, so this goes by the strings GL_VENDOR and GL_RENDERER.
KernelSettings settings_for_gl(std::string_view vendor, std::string_view renderer);

/// Whether this GL driver is known to refuse a linear DMA-BUF whose pitch it cannot read.
bool gl_reports_bad_pitches(std::string_view vendor, std::string_view renderer);

/// Whether it is known to read a linear DMA-BUF from any offset.
bool gl_takes_any_offset(std::string_view renderer);

/// Whether it is known to convert each whole frame as limited BT.601, whatever it is told.
bool gl_ignores_colour_hints(std::string_view vendor);

}  // namespace yuvgpu::plan
