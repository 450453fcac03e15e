#pragma once

#include <yuvgpu/yuvgpu_video.h>

#include <cstdint>
#include <memory>
#include <string>

// The boundary between our programs and the module that decodes video files with FFmpeg. The programs load it only when
// they meet such a file, so they start without FFmpeg's libraries. Both sides are always built together.
namespace yuvgpu::ffmpeg_module {

/// All that the module can reach. It opens no file or address by itself. These functions must not throw.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Returns how many bytes were read: 0 at the end, and a negative number after an error.
  virtual int read(std::uint8_t* bytes, int count) noexcept = 0;
  /// Negative if the source is a pipe, in which case seek() is never called.
  [[nodiscard]] virtual std::int64_t length() const noexcept = 0;
  virtual bool seek(std::int64_t position) noexcept = 0;
};

class Decoder {
 public:
  virtual ~Decoder() = default;

  enum class Result { frame, damaged, end };

  /// Decodes the next frame, in the order in which they are shown.
  virtual Result advance() = 0;
  /// Of that frame, with a reference of its own to the pixels.
  [[nodiscard]] virtual yuvgpu_video_description describe() const = 0;
  /// The first thing that went wrong since the last call, or an empty string.
  virtual std::string take_complaint() = 0;

  // These are 0 if the file does not say.
  [[nodiscard]] virtual double frames_per_second() const = 0;
  [[nodiscard]] virtual std::int64_t frame_count() const = 0;
};

/// Returns a decoder for the caller to delete, or null after it has said why in `problem`. `format` is FFmpeg's name
/// for the container, or null to let FFmpeg guess.
using Open = Decoder*(ByteSource& source, const char* format, std::string& problem);
inline constexpr const char* open_symbol = "yuvgpu_ffmpeg_module_open";

}  // namespace yuvgpu::ffmpeg_module
