#pragma once

// This header compiles against your own FFmpeg, 5.1 or later; link its libavformat, libavcodec and libavutil.

#include <yuvgpu/yuvgpu_ffmpeg_file.h>

#include <memory>
#include <new>
#include <yuvgpu/video_frame.hpp>

namespace yuvgpu::ffmpeg {

/// Describes the frames of a file with all that its container and stream state, as the yuvgpu command does. You still
/// read and decode the packets. Use it from one thread at a time.
class File {
 public:
  /// Make it after avformat_open_input() and before avformat_find_stream_info(), which replaces what the container
  /// states with a decoder's defaults. The context must outlive this.
  explicit File(AVFormatContext* format) : file_(yuvgpu_ffmpeg_file_create(format)) {
    if (!file_) throw std::bad_alloc();
  }

  /// Once the streams have been found: the one to show, which is never a cover or a track of alpha. Null if there is
  /// none.
  AVStream* best_stream() { return yuvgpu_ffmpeg_file_best_stream(file_.get()); }

  /// One that keeps the stream's alpha, where FFmpeg has such a decoder. Null if it has none at all.
  const AVCodec* decoder(const AVStream* stream) { return yuvgpu_ffmpeg_file_decoder(file_.get(), stream); }

  /// Call it with each packet as you send that to the decoder. Some messages in H.264 and HEVC hold for later frames.
  void add_packet(const AVPacket* packet) { yuvgpu_ffmpeg_file_add_packet(file_.get(), packet); }

  /// For each frame as it comes from the decoder. It takes its own reference, but copies packed or paletted RGB.
  yuvgpu::VideoFrame frame(const AVFrame* decoded, const AVStream* stream) {
    return yuvgpu::VideoFrame(yuvgpu_detail_av_describe_in_file(file_.get(), decoded, stream));
  }

  /// Something that the file states and that cannot be applied, or is contradictory. Each is given once, and lasts as
  /// long as the program. Null if there is no more for now.
  const char* take_warning() { return yuvgpu_ffmpeg_file_take_warning(file_.get()); }

 private:
  struct Destroy {
    void operator()(yuvgpu_ffmpeg_file* file) const { yuvgpu_ffmpeg_file_destroy(file); }
  };
  std::unique_ptr<yuvgpu_ffmpeg_file, Destroy> file_;
};

}  // namespace yuvgpu::ffmpeg
