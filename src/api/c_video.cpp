#include "api/c_video.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

yuvgpu_status yuvgpu_matrix_from_h273(int32_t coefficients, int32_t* matrix) {
  return guarded([&] { need(matrix, "matrix") = static_cast<int32_t>(matrix_from_h273(coefficients)); });
}

yuvgpu_status yuvgpu_siting_from_h273(int32_t location, int32_t* siting) {
  return guarded([&] { need(siting, "siting") = static_cast<int32_t>(siting_from_h273(location)); });
}

yuvgpu_status yuvgpu_video_create(const yuvgpu_video_description* description, yuvgpu_video** video) {
  return create(video, [&] { return VideoFrame(read(&need(description, "description"), "description")); });
}

void yuvgpu_video_destroy(yuvgpu_video* video) { delete video; }

yuvgpu_status yuvgpu_video_get_info(const yuvgpu_video* video, yuvgpu_video_info* info) {
  return guarded([&] {
    const VideoFrame& frame = object(video, "video");
    write(info, "info",
          {0,
           {frame.pixel_aspect().width, frame.pixel_aspect().height},
           frame.primaries(),
           frame.transfer(),
           as_flag(frame.dmabuf().has_value())});
  });
}

yuvgpu_status yuvgpu_video_options(const yuvgpu_video* video, yuvgpu_options* options) {
  return guarded([&] { write(options, "options", to_c(object(video, "video").options())); });
}

yuvgpu_status yuvgpu_video_frame(const yuvgpu_video* video, yuvgpu_frame* frame) {
  return guarded([&] { write(frame, "frame", to_c(object(video, "video").frame())); });
}

yuvgpu_status yuvgpu_video_dmabuf(const yuvgpu_video* video, yuvgpu_dmabuf_frame* frame) {
  return guarded([&] {
    const auto dmabuf = object(video, "video").dmabuf();
    if (!dmabuf) fail(ErrorCode::unsupported, "the frame is in no DMA-BUF");
    write(frame, "frame", to_c(*dmabuf));
  });
}
