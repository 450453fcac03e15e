#pragma once

// This header compiles against your own FFmpeg; link its libavutil.

#include <yuvgpu/yuvgpu_ffmpeg.h>

#include <yuvgpu/video_frame.hpp>

namespace yuvgpu::ffmpeg {

/// A software, DRM_PRIME or hardware frame. It takes its own reference, so the AVFrame may be reused at once.
class VideoFrame : public yuvgpu::VideoFrame {
 public:
  explicit VideoFrame(const AVFrame* frame) : yuvgpu::VideoFrame(yuvgpu_detail_av_describe(frame)) {}

#ifdef YUVGPU_DETAIL_HAS_AVFORMAT
  /// This adds what the stream still knows of its container: orientation, pixel aspect, HDR peak, and often colours.
  /// For a frame from a file, prefer ffmpeg_file.hpp, which knows all. The stream is read only during the call, and may
  /// be null. Leave it out for a frame that a filter has turned or converted since, as the stream no longer describes
  /// that.
  VideoFrame(const AVFrame* frame, const AVStream* stream)
      : yuvgpu::VideoFrame(yuvgpu_detail_av_describe_in(frame, stream)) {}
#endif
};

}  // namespace yuvgpu::ffmpeg
