#pragma once

// This header compiles against your own FFmpeg; link its libavutil.

#include <yuvgpu/yuvgpu_ffmpeg.h>

#include <yuvgpu/video_frame.hpp>

namespace yuvgpu::ffmpeg {

/// A software, DRM_PRIME or hardware frame. It takes its own reference, so the AVFrame may be reused at once.
class VideoFrame : public yuvgpu::VideoFrame {
 public:
  explicit VideoFrame(const AVFrame* frame) : yuvgpu::VideoFrame(yuvgpu_detail_av_describe(frame)) {}
};

}  // namespace yuvgpu::ffmpeg
