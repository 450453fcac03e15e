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
  return guarded([&] {
    need(video, "the place for the result") = nullptr;
    auto owned = std::make_unique<VideoFrame>(read(&need(description, "description"), "description"));
    const AnyFrame view(*owned);
    *video = new yuvgpu_video{view, std::move(owned)};
  });
}

yuvgpu_status yuvgpu_video_wrap(const yuvgpu_frame* frame, const yuvgpu_dmabuf_frame* dmabuf,
                                const yuvgpu_description* description, yuvgpu_video** video) {
  return create(video, [&] {
    const Description described = description_of(description);
    if (frame == nullptr) return AnyFrame(frame_of(dmabuf).described(described));
    AnyFrame result(frame_of(frame).described(described));
    if (dmabuf != nullptr) result.dmabuf = frame_of(dmabuf).described(described);
    return result;
  });
}

void yuvgpu_video_destroy(yuvgpu_video* video) { delete video; }

void yuvgpu_device_frame_destroy(yuvgpu_device_frame* frame) { delete frame; }

yuvgpu_status yuvgpu_video_describe(const yuvgpu_video_description* given, yuvgpu_format* format,
                                    yuvgpu_description* description) {
  return guarded([&] {
    const detail::DescribedFormat found = detail::describe(read(&need(given, "given"), "given"));
    need(format, "format") = id_of(found.format);
    write(description, "description", to_c(found.description));
  });
}

yuvgpu_status yuvgpu_video_get_info(const yuvgpu_video* video, yuvgpu_video_info* info) {
  return guarded([&] {
    const Size aspect = object(video, "video").description().pixel_aspect.value;
    write(info, "info",
          {.pixel_aspect = {aspect.width, aspect.height},
           .primaries = video->owned ? video->owned->primaries() : h273_unspecified,
           .transfer = video->owned ? video->owned->transfer() : h273_unspecified,
           .has_dmabuf = as_flag(video->object.dmabuf.has_value())});
  });
}

yuvgpu_status yuvgpu_video_get_description(const yuvgpu_video* video, yuvgpu_description* description) {
  return guarded([&] { write(description, "description", to_c(object(video, "video").description())); });
}

yuvgpu_status yuvgpu_video_options(const yuvgpu_video* video, yuvgpu_options* options) {
  return guarded([&] { write(options, "options", to_c(options_for(video, nullptr))); });
}

yuvgpu_status yuvgpu_video_frame(const yuvgpu_video* video, yuvgpu_frame* frame) {
  return guarded([&] {
    if (!object(video, "video").frame) fail(ErrorCode::unsupported, "the video wraps only DMA-BUFs");
    write(frame, "frame", to_c(video->object.frame()));
  });
}

yuvgpu_status yuvgpu_video_dmabuf(const yuvgpu_video* video, yuvgpu_dmabuf_frame* frame) {
  return guarded([&] {
    const auto& dmabuf = object(video, "video").dmabuf;
    if (!dmabuf) fail(ErrorCode::unsupported, "the frame is in no DMA-BUF");
    write(frame, "frame", to_c(*dmabuf));
  });
}

yuvgpu_status yuvgpu_draw_options(const yuvgpu_video* video, yuvgpu_size viewport, const yuvgpu_display* display,
                                  yuvgpu_options* options) {
  return guarded([&] {
    write(options, "options", to_c(draw_options(object(video, "video"), size_of(viewport), display_of(display))));
  });
}
