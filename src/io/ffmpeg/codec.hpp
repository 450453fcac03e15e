#pragma once

#include "io/ffmpeg/demuxer.hpp"

namespace yuvgpu::ffmpeg_module {

/// Of a call that sends a packet or receives a frame. Wanting more input and having ended are not failures.
inline bool is_failure(int result) { return result < 0 && result != AVERROR(EAGAIN) && result != AVERROR_EOF; }

/// FFmpeg's decoder for a file's video, set up to keep to our limits and to report damage with the packet that has it.
class Codec {
 public:
  /// `file_bytes` is negative if it is not known.
  Codec(const Demuxer& demuxer, std::int64_t file_bytes);

  [[nodiscard]] AVCodecContext* get() const { return context_.get(); }

  /// The first thing that it has logged since the last call, or else the text of `result` if that is an error.
  std::string take_complaint(int result);

  /// Throws if this complaint means that a frame is too large.
  void check_size(const std::string& complaint) const;

 private:
  Owned<AVCodecContext, avcodec_free_context> context_;
  Log log_;
};

}  // namespace yuvgpu::ffmpeg_module
