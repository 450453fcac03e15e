#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

// The part of the module for FFmpeg that writes video files. decoder_module.hpp explains the modules.
namespace yuvgpu::ffmpeg_module {

/// A short video that is to be stored without loss. The names are FFmpeg's.
struct Clip {
  const char* container;
  const char* codec;
  const char* pixel_format;
  int width;
  int height;
  int frames_per_second;
  const char* matrix;
  const char* range;
  const char* siting;
  const char* primaries;
  const char* transfer;
  bool is_interlaced;
  bool is_top_field_first;
  int clockwise_degrees;                 ///< That turn it upright.
  std::span<const std::uint8_t> frames;  ///< Back to back, with no padding.
};

/// Fills `file`, or says in `problem` why it cannot.
using Encode = void(const Clip& clip, std::vector<std::uint8_t>& file, std::string& problem);
inline constexpr const char* encode_symbol = "yuvgpu_ffmpeg_module_encode";

}  // namespace yuvgpu::ffmpeg_module
