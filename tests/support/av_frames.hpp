#pragma once

#include <yuvgpu/ffmpeg.hpp>
#include <yuvgpu/sampling.hpp>

#include "support/test.hpp"

namespace yuvgpu::test {

using AvFrame = std::shared_ptr<AVFrame>;

inline AvFrame empty_av_frame() {
  return {av_frame_alloc(), [](AVFrame* frame) { av_frame_free(&frame); }};
}

inline AvFrame av_frame(AVPixelFormat format, Size size) {
  AvFrame frame = empty_av_frame();
  frame->format = format;
  frame->width = size.width;
  frame->height = size.height;
  if (format != AV_PIX_FMT_DRM_PRIME) REQUIRE(av_frame_get_buffer(frame.get(), 0) == 0);
  return frame;
}

inline AvFrame av_copy_of(const Frame& frame) {
  const FrameLayout& layout = frame.layout();
  AvFrame copy = av_frame(av_get_pix_fmt(info(layout.format()).ffmpeg_name.data()), layout.size());
  for (int i = 0; i < layout.plane_count(); ++i) {
    const PlaneLayout plane = layout.plane(i);
    for (int y = 0; y < plane_texture(layout.format(), layout.size(), i).size.height; ++y)
      std::copy_n(&frame.buffer(0)[plane.offset + plane.stride * to_size(y)], plane.stride,
                  copy->data[i] + std::ptrdiff_t{copy->linesize[i]} * y);
  }
  return copy;
}

}  // namespace yuvgpu::test
