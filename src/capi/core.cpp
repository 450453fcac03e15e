#include <yuvgpu/sampling.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "capi/bridge.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

struct yuvgpu_headless {
  Headless object;
};

namespace {

yuvgpu_format id_of(std::optional<Format> format) { return format ? static_cast<yuvgpu_format>(*format) + 1 : 0; }

/// Checks the caller's memory, and then fills it with what convert(options, format) gives.
template <class Convert>
void fill(const yuvgpu_rgb* rgb, const FrameLayout& layout, const yuvgpu_options* options, Convert convert) {
  const yuvgpu_rgb out = read(&need(rgb, "rgb"), "rgb");
  auto* bytes = &need(static_cast<std::uint8_t*>(out.bytes), "rgb.bytes");
  const Options settings = options_of(options);
  const RgbView space(static_cast<RgbFormat>(out.format), output_size(settings, layout.size()), {bytes, out.length},
                      out.stride);
  const auto result = convert(settings, space.format());
  const RgbView view = result;
  for (int y = 0; y < view.size().height; ++y)
    std::memcpy(bytes + to_size(y) * space.stride(), view.row(y).data(), view.row(y).size());
}

}  // namespace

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
    fill(rgb, source.layout(), options,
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
  return guarded([&] {
    const Sampling sampling = make_sampling(format_of(format), size_of(size), options_of(options));
    std::copy(sampling.words.begin(), sampling.words.end(), &need(words, "words"));
  });
}

yuvgpu_status yuvgpu_headless_open(const yuvgpu_headless_options* options, yuvgpu_headless** headless) {
  return create(headless, [&] {
    const yuvgpu_headless_options given = read(options, "options");
    return open_headless({static_cast<Backend>(given.backend), given.device != nullptr ? given.device : "",
                          import_options_of(given.import_modes)});
  });
}

void yuvgpu_headless_destroy(yuvgpu_headless* headless) { delete headless; }

int32_t yuvgpu_headless_backend(const yuvgpu_headless* headless) {
  return headless != nullptr ? static_cast<int32_t>(headless->object.device().backend) : YUVGPU_BACKEND_AUTOMATIC;
}

const char* yuvgpu_headless_device_name(const yuvgpu_headless* headless) {
  return headless != nullptr ? headless->object.device().name.c_str() : "";
}

yuvgpu_status yuvgpu_headless_convert(yuvgpu_headless* headless, const yuvgpu_frame* frame,
                                      const yuvgpu_options* options, const yuvgpu_rgb* rgb) {
  return guarded([&] {
    const Frame source = frame_of(frame);
    fill(rgb, source.layout(), options, [&](const Options& settings, RgbFormat to) {
      object(headless, "headless").submit(source, settings, to);
      return headless->object.receive();
    });
  });
}

yuvgpu_status yuvgpu_headless_convert_dmabuf(yuvgpu_headless* headless, const yuvgpu_dmabuf_frame* frame, int fence,
                                             const yuvgpu_options* options, const yuvgpu_rgb* rgb) {
  return guarded([&] {
    const DmabufFrame source = frame_of(frame);
    fill(rgb, source.layout(), options, [&](const Options& settings, RgbFormat to) {
      object(headless, "headless").submit(source, settings, to, fence);
      return headless->object.receive();
    });
  });
}

yuvgpu_status yuvgpu_headless_import_status(const yuvgpu_headless* headless, yuvgpu_import_status* status) {
  return guarded([&] {
    const Headless& converter = object(headless, "headless");
    need(status, "status") = status_of(converter.import_status(), true, false, converter.bytes_copied());
  });
}

void yuvgpu_headless_forget_imports(yuvgpu_headless* headless) {
  if (headless != nullptr) headless->object.forget_imports();
}
