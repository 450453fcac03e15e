#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "io/ffmpeg/libav.hpp"

namespace yuvgpu::ffmpeg_module {

/// FFmpeg reports much damage only in its log, which has one listener for the whole process. This keeps what one
/// demuxer or decoder logs, on any thread, for as long as it lives.
class Log {
 public:
  struct Complaint {
    std::string text;
    std::int64_t position = 0;  ///< How far a demuxer had read.
  };

  /// `context` is the AVFormatContext or AVCodecContext, and `input` what a demuxer reads.
  explicit Log(const void* context, AVIOContext* input = nullptr);
  ~Log();
  Log(const Log&) = delete;
  Log& operator=(const Log&) = delete;

  /// The first complaint since the last that was taken, unless it was about bytes after this position.
  std::optional<Complaint> take(std::int64_t position = INT64_MAX);

  /// Throws if `result` is an error, with what was logged as its cause.
  void check(int result, const std::string& what);

  /// Keeps FFmpeg from printing anything.
  static void listen();

 private:
  static void hear(void* context, int level, const char* format, va_list arguments);

  const void* context_;
  AVIOContext* input_;
  std::optional<Complaint> first_;
};

/// Throws if `result` is an error.
void check(int result, const std::string& what);

}  // namespace yuvgpu::ffmpeg_module
