#include <yuvgpu/sampling.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "api/c_bridge.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

const char* yuvgpu_last_error() { return last_failure(); }
const char* yuvgpu_version() { return version(); }
const char* yuvgpu_sample_glsl() { return sample_glsl().data(); }

yuvgpu_format yuvgpu_parse_format(const char* name) {
  std::optional<Format> format;
  guarded([&] { format = parse_format(&need(name, "name")); });
  return id_of(format);
}

yuvgpu_format yuvgpu_format_from_v4l2(uint32_t fourcc) { return id_of(format_from_v4l2(fourcc)); }
yuvgpu_format yuvgpu_format_from_drm(uint32_t fourcc, uint64_t modifier) {
  return id_of(format_from_drm(fourcc, modifier));
}

const char* yuvgpu_format_name(yuvgpu_format format) {
  const char* name = nullptr;
  guarded([&] { name = info(format_of(format)).name.data(); });
  return name;
}

yuvgpu_status yuvgpu_get_format_info(yuvgpu_format format, yuvgpu_format_info* info) {
  return guarded([&] {
    const FormatInfo& known = yuvgpu::info(format_of(format));
    write(info, "info",
          {.name = known.name.data(),
           .drm_name = known.drm_name.data(),
           .ffmpeg_name = known.ffmpeg_name.data(),
           .gstreamer_name = known.gstreamer_name.data(),
           .drm_modifier = known.drm_modifier,
           .v4l2_fourcc = known.v4l2_fourcc,
           .drm_fourcc = known.drm_fourcc,
           .planes = known.planes,
           .buffers = known.buffers,
           .chroma_block_width = known.chroma_block.width,
           .chroma_block_height = known.chroma_block.height,
           .depth = known.depth,
           .has_alpha = as_flag(known.has_alpha),
           .tiled = as_flag(known.tiled)});
  });
}

yuvgpu_status yuvgpu_dmabuf_implicit_fence(const yuvgpu_dmabuf_frame* frame, int* fence) {
  return guarded([&] {
    int& out = need(fence, "fence");
    out = frame_of(frame).implicit_fence().release();
  });
}

yuvgpu_status yuvgpu_tight_bytes(yuvgpu_format format, yuvgpu_size size, size_t* bytes) {
  return guarded([&] { need(bytes, "bytes") = FrameLayout(format_of(format), size_of(size)).stored_bytes(); });
}

yuvgpu_status yuvgpu_output_size(const yuvgpu_options* options, yuvgpu_size frame, yuvgpu_size* size) {
  return guarded([&] {
    const Size result = output_size(options_of(options), size_of(frame));
    need(size, "size") = {result.width, result.height};
  });
}

yuvgpu_status yuvgpu_reference(const yuvgpu_frame* frame, const yuvgpu_options* options, const yuvgpu_rgb* rgb) {
  return guarded([&] {
    const Frame source = frame_of(frame);
    fill(rgb, source.layout().size(), options_of(options),
         [&](const Options& settings, RgbFormat to) { return Reference(source, settings, to).image(); });
  });
}

yuvgpu_status yuvgpu_plane_texture(yuvgpu_format format, yuvgpu_size size, int32_t plane, yuvgpu_texture* texture) {
  return guarded([&] {
    const PlaneTexture result = plane_texture(format_of(format), size_of(size), plane);
    need(texture, "texture") = {{result.size.width, result.size.height}, result.channels, result.channel_bytes};
  });
}

yuvgpu_status yuvgpu_make_sampling(yuvgpu_format format, yuvgpu_size size, const yuvgpu_options* options,
                                   int32_t* words) {
  return guarded([&] { copy_words(make_sampling(format_of(format), size_of(size), options_of(options)), words); });
}

yuvgpu_status yuvgpu_reference_after(const yuvgpu_frame* frame, const yuvgpu_frame* const* earlier,
                                     size_t earlier_count, const yuvgpu_options* options, const yuvgpu_rgb* rgb) {
  return guarded([&] {
    const Frame source = frame_of(frame);
    std::vector<Frame> history;
    for (std::size_t i = 0; i < std::min(earlier_count, to_size(most_earlier_frames)); ++i)
      history.push_back(frame_of((&need(earlier, "earlier"))[i]));
    fill(rgb, source.layout().size(), options_of(options),
         [&](const Options& settings, RgbFormat to) { return Reference(source, history, settings, to).image(); });
  });
}
