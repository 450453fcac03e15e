#pragma once

#include <yuvgpu/yuvgpu_video.h>

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

// The boundary between our programs and the module that reads and writes video files with FFmpeg. The programs load it
// only when they need such a file, so they start without FFmpeg's libraries. Both sides are always built together.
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

/// Of a frame that is coded as RGB. It has no width if it is not.
struct RgbShape {
  int width = 0;
  int height = 0;
  bool is_deep = false;  ///< It has more than 8 bits.
};

class Decoder {
 public:
  virtual ~Decoder() = default;

  enum class Result { frame, damaged, end };

  /// Decodes the next frame, in the order in which they are shown.
  virtual Result advance() = 0;
  /// Of that frame, with a reference of its own to the pixels.
  [[nodiscard]] virtual yuvgpu_video_description describe() const = 0;
  [[nodiscard]] virtual RgbShape rgb_shape() const = 0;
  /// Writes such a frame in tight rows, as rgba16 if it is deep and otherwise as rgba8.
  virtual void copy_rgb(std::uint8_t* out) const = 0;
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
