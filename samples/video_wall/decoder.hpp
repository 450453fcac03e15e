#pragma once

#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <yuvgpu/ffmpeg_file.hpp>

namespace wall {

/// Decodes the video of a file with FFmpeg.
class Decoder {
 public:
  /// A request to stop interrupts reading.
  Decoder(const std::string& path, std::stop_token stop);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;

  /// The frame is valid until the next call. It is null at the end of the file.
  const AVFrame* next();

  /// That frame, with all that the file states about it.
  yuvgpu::VideoFrame video();

  [[nodiscard]] const AVStream* track() const { return track_; }

  /// How long one frame usually lasts.
  [[nodiscard]] double frame_seconds() const;

 private:
  struct Free {
    void operator()(AVFormatContext* file) const { avformat_close_input(&file); }
    void operator()(AVCodecContext* codec) const { avcodec_free_context(&codec); }
    void operator()(AVPacket* packet) const { av_packet_free(&packet); }
    void operator()(AVFrame* frame) const { av_frame_free(&frame); }
  };

  void open(const std::string& path);
  void send_packet();

  std::stop_token stop_;
  std::unique_ptr<AVFormatContext, Free> file_;
  std::optional<yuvgpu::ffmpeg::File> stated_;
  std::unique_ptr<AVCodecContext, Free> codec_;
  std::unique_ptr<AVPacket, Free> packet_{av_packet_alloc()};
  std::unique_ptr<AVFrame, Free> frame_{av_frame_alloc()};
  AVStream* track_ = nullptr;
};

}  // namespace wall
