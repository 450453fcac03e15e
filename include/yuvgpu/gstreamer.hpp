#pragma once

// This header compiles against your own GStreamer; link its gstreamer-video-1.0 and gstreamer-allocators-1.0.

#include <yuvgpu/yuvgpu_gstreamer.h>

#include <yuvgpu/video_frame.hpp>

namespace yuvgpu::gstreamer {

/// It takes its own reference to the buffer, so the sample may go at once.
class VideoFrame : public yuvgpu::VideoFrame {
 public:
  /// `sink` is the element that gave the sample. Only the sink knows the stream's tags, and so which way is up.
  explicit VideoFrame(GstSample* sample, GstElement* sink = nullptr)
      : yuvgpu::VideoFrame(yuvgpu_detail_gst_describe(sample, sink)) {}
};

/// Has a sink, such as appsink, tell upstream that it takes any strides and crop. Otherwise upstream may copy each
/// frame.
inline void answer_allocation(GstElement* sink) { yuvgpu_gstreamer_answer_allocation(sink); }

}  // namespace yuvgpu::gstreamer
