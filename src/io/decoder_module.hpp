#pragma once

#include <yuvgpu/yuvgpu_video.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <yuvgpu/frame.hpp>

// The boundary between our programs and the modules that decode files with FFmpeg, libavif and libheif. The programs
// load one only when they need it, so they start without those libraries. Both sides are always built together.
namespace yuvgpu::decoder_module {

/// All that a module can reach. It opens no file or address by itself. These functions must not throw.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Returns how many bytes were read: 0 at the end, and a negative number after an error.
  virtual int read(std::uint8_t* bytes, int count) noexcept = 0;
  /// Negative if the source is a pipe, in which case seek() is never called.
  [[nodiscard]] virtual std::int64_t length() const noexcept = 0;
  virtual bool seek(std::int64_t position) noexcept = 0;
};

/// Throws std::runtime_error if a side is over our limit.
inline void check_sides(int width, int height) {
  if (std::max(width, height) <= max_side) return;
  throw std::runtime_error("it is " + std::to_string(width) + "x" + std::to_string(height) +
                           ", and its sides are over the limit of " + std::to_string(max_side));
}

/// advance() and skip() throw std::runtime_error if the file cannot be decoded any further.
class Decoder {
 public:
  virtual ~Decoder() = default;

  enum class Result {
    frame,
    suspect_frame,  ///< It was decoded, but perhaps from a frame that was damaged.
    damaged,        ///< There is no picture, but the frame counts.
    end,
  };

  /// Decodes the next frame, in the order in which they are shown.
  virtual Result advance() = 0;
  /// Passes over up to this many frames without decoding them all, and returns how many. That may be none at one frame
  /// and many at the next. The frames that follow are exactly those that advance() would have reached.
  virtual std::size_t skip(std::size_t most) = 0;
  /// Of the frame that advance() gave, with a reference of its own to the pixels.
  virtual yuvgpu_video_description describe() = 0;

  /// The first sign of damage since the last call, or an empty string.
  virtual std::string take_complaint() = 0;
  /// One of the other things that a viewer should know, or an empty string.
  virtual std::string take_warning() = 0;

  // These are 0 if the file does not say.
  [[nodiscard]] virtual double frames_per_second() const = 0;
  [[nodiscard]] virtual std::int64_t frame_count() const = 0;
};

/// Returns a decoder for the caller to delete, or throws std::runtime_error. `format` is FFmpeg's name for the
/// container, or null to let FFmpeg guess.
using Open = Decoder*(ByteSource& source, const char* format);
inline constexpr const char* open_symbol = "yuvgpu_decoder_module_open";

}  // namespace yuvgpu::decoder_module
