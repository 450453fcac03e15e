// Devices and headless conversion.
#include <yuvgpu/yuvgpu.hpp>

#include "api/c_tensor.hpp"
#include "colour/display.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

struct yuvgpu_headless {
  Headless object;
};
struct yuvgpu_device_list {
  std::vector<DeviceInfo> object;
};

namespace {

yuvgpu_device_info info_of(const DeviceInfo& device) {
  return {.name = device.name.c_str(),
          .driver = device.driver.c_str(),
          .problem = device.problem.c_str(),
          .backend = static_cast<std::int32_t>(device.backend),
          .index = device.index,
          .software = as_flag(device.software),
          .has_compute = as_flag(device.has_compute),
          .max_texture_side = device.max_texture_side,
          .import_modes = (device.imports_images ? YUVGPU_IMPORT_DMABUF_IMAGE : 0) |
                          (device.imports_buffers ? YUVGPU_IMPORT_DMABUF_BUFFER : 0)};
}

/// Otherwise the caller would be handed an earlier frame.
Headless& idle(yuvgpu_headless* headless) {
  Headless& converter = object(headless, "headless");
  if (converter.in_flight() != 0)
    refuse("converting needs an idle converter, and {} frames are in flight", converter.in_flight());
  return converter;
}

void convert_to_memory(yuvgpu_headless* headless, const AnyFrame& frame, const Options& options,
                       const yuvgpu_rgb* rgb) {
  const MutableRgbView memory = memory_of(rgb, output_size(options, frame.layout().size()));
  idle(headless).convert_into(frame, memory, options);
}

Size render_size(const AnyFrame& frame, const Display& display) {
  return detail::natural_size(frame.layout().size(), frame.description(), display);
}

}  // namespace

yuvgpu_status yuvgpu_list_devices(yuvgpu_device_list** list) { return create(list, list_devices); }
void yuvgpu_device_list_destroy(yuvgpu_device_list* list) { delete list; }
size_t yuvgpu_device_list_count(const yuvgpu_device_list* list) { return list != nullptr ? list->object.size() : 0; }

yuvgpu_status yuvgpu_device_list_get(const yuvgpu_device_list* list, size_t index, yuvgpu_device_info* info) {
  return guarded([&] {
    const std::vector<DeviceInfo>& devices = object(list, "list");
    if (index >= devices.size()) refuse("there is no device {}: the list has {}", index, devices.size());
    write(info, "info", info_of(devices[index]));
  });
}

yuvgpu_status yuvgpu_headless_open(const yuvgpu_headless_options* options, yuvgpu_headless** headless) {
  return create(headless, [&] {
    const yuvgpu_headless_options given = read(options, "options");
    HeadlessOptions settings{.backend = static_cast<Backend>(given.backend),
                             .device = given.device != nullptr ? given.device : "",
                             .import = import_options_of(given.import_modes),
                             .stage = static_cast<Stage>(given.stage),
                             .threads = given.threads != 0 ? given.threads : 1};
    if (given.on_debug_message != nullptr) {
      settings.on_debug_message = [given](std::string_view text) {
        given.on_debug_message(std::string(text).c_str(), given.user);
      };
    }
    return open_headless(settings);
  });
}

void yuvgpu_headless_destroy(yuvgpu_headless* headless) { delete headless; }

int32_t yuvgpu_headless_backend(const yuvgpu_headless* headless) {
  return headless != nullptr ? static_cast<int32_t>(headless->object.device().backend) : YUVGPU_BACKEND_AUTOMATIC;
}

const char* yuvgpu_headless_device_name(const yuvgpu_headless* headless) {
  return headless != nullptr ? headless->object.device().name.c_str() : "";
}

yuvgpu_status yuvgpu_headless_device(const yuvgpu_headless* headless, yuvgpu_device_info* info) {
  return guarded([&] { write(info, "info", info_of(object(headless, "headless").device())); });
}

yuvgpu_status yuvgpu_headless_convert(yuvgpu_headless* headless, const yuvgpu_frame* frame,
                                      const yuvgpu_options* options, const yuvgpu_rgb* rgb) {
  return guarded([&] { convert_to_memory(headless, frame_of(frame), options_of(options), rgb); });
}

yuvgpu_status yuvgpu_headless_convert_dmabuf(yuvgpu_headless* headless, const yuvgpu_dmabuf_frame* frame, int fence,
                                             const yuvgpu_options* options, const yuvgpu_rgb* rgb) {
  return guarded([&] {
    const DmabufFrame source = frame_of(frame);
    if (fence < 0) return convert_to_memory(headless, source, options_of(options), rgb);
    fill(rgb, source.layout().size(), options_of(options), [&](const Options& settings, RgbFormat to) {
      idle(headless).submit(source, settings, to, fence);
      return headless->object.receive();
    });
  });
}

yuvgpu_status yuvgpu_headless_convert_video(yuvgpu_headless* headless, const yuvgpu_video* video,
                                            const yuvgpu_options* options, const yuvgpu_rgb* rgb) {
  return guarded([&] {
    const AnyFrame& source = object(video, "video");
    convert_to_memory(headless, source, options_for(video, options), rgb);
  });
}

uint32_t yuvgpu_rgb_drm_fourcc(int32_t rgb_format) {
  std::uint32_t fourcc = 0;
  guarded([&] { fourcc = drm_fourcc_of(static_cast<RgbFormat>(rgb_format)); });
  return fourcc;
}

yuvgpu_status yuvgpu_headless_convert_into(yuvgpu_headless* headless, const yuvgpu_video* video,
                                           const yuvgpu_options* options, const yuvgpu_rgb_dmabuf* target) {
  return guarded([&] {
    object(headless, "headless")
        .convert_into(object(video, "video"), rgb_dmabuf_of(target), options_for(video, options));
  });
}

yuvgpu_status yuvgpu_headless_export_rgb(yuvgpu_headless* headless, const yuvgpu_video* video,
                                         const yuvgpu_options* options, int32_t rgb_format, yuvgpu_rgb_dmabuf* result) {
  return guarded([&] {
    writable(result, "result");
    ExportedRgb made =
        object(headless, "headless")
            .export_rgb(object(video, "video"), options_for(video, options), static_cast<RgbFormat>(rgb_format));
    const RgbDmabuf& picture = made.picture;
    write(result, "result",
          {.fd = made.fd.release(),
           .format = rgb_format,
           .size = {picture.size.width, picture.size.height},
           .offset = picture.offset,
           .stride = picture.stride,
           .modifier = picture.modifier});
  });
}

yuvgpu_status yuvgpu_headless_target_status(const yuvgpu_headless* headless, yuvgpu_import_status* status,
                                            int32_t* proof) {
  return guarded([&] {
    const ImportStatus& last = object(headless, "headless").target_status();
    need(status, "status") = status_of(last, false, false, 0);
    if (proof != nullptr) *proof = as_number(last.proof);
  });
}

yuvgpu_status yuvgpu_render_size(const yuvgpu_video* video, const yuvgpu_display* display, yuvgpu_size* size) {
  return guarded([&] {
    const Size result = render_size(object(video, "video"), display_of(display));
    need(size, "size") = {result.width, result.height};
  });
}

yuvgpu_status yuvgpu_headless_render(yuvgpu_headless* headless, const yuvgpu_video* video,
                                     const yuvgpu_display* display, yuvgpu_size size, const yuvgpu_rgb* rgb) {
  return guarded([&] {
    Headless& converter = object(headless, "headless");
    const AnyFrame& source = object(video, "video");
    const Display shown = display_of(display);
    const Size viewport = size_of(size);
    if (viewport == Size{}) {
      fill(rgb, render_size(source, shown), [&](RgbFormat to) { return converter.render(source, shown, to); });
    } else {
      check_size(viewport, "the viewport");
      fill(rgb, viewport, [&](RgbFormat to) { return converter.render(source, shown, viewport, to); });
    }
  });
}

yuvgpu_status yuvgpu_headless_tensor(yuvgpu_headless* headless, const yuvgpu_video* video,
                                     const yuvgpu_tensor_options* options, void* bytes, size_t length,
                                     yuvgpu_tensor_info* info, yuvgpu_tensor_mapping* mappings) {
  return with_tensor(options, info, mappings, [&](const TensorOptions& asked) {
    auto* first = static_cast<std::uint8_t*>(bytes);
    if (length != 0) need(first, "bytes");
    return object(headless, "headless").tensor_into(object(video, "video"), {first, length}, asked);
  });
}

yuvgpu_status yuvgpu_headless_submit(yuvgpu_headless* headless, const yuvgpu_frame* frame,
                                     const yuvgpu_options* options, int32_t rgb_format) {
  return guarded([&] {
    object(headless, "headless").submit(frame_of(frame), options_of(options), static_cast<RgbFormat>(rgb_format));
  });
}

yuvgpu_status yuvgpu_headless_submit_dmabuf(yuvgpu_headless* headless, const yuvgpu_dmabuf_frame* frame, int fence,
                                            const yuvgpu_options* options, int32_t rgb_format) {
  return guarded([&] {
    object(headless, "headless")
        .submit(frame_of(frame), options_of(options), static_cast<RgbFormat>(rgb_format), fence);
  });
}

yuvgpu_status yuvgpu_headless_receive(yuvgpu_headless* headless, yuvgpu_rgb_view* rgb) {
  return guarded([&] {
    writable(rgb, "rgb");  // First, so that a mistake loses no frame.
    const RgbView view = object(headless, "headless").receive();
    write(rgb, "rgb",
          {.bytes = view.bytes().data(),
           .length = view.bytes().size(),
           .stride = view.stride(),
           .size = {view.size().width, view.size().height},
           .format = static_cast<std::int32_t>(view.format())});
  });
}

int32_t yuvgpu_headless_in_flight(const yuvgpu_headless* headless) {
  return headless != nullptr ? headless->object.in_flight() : 0;
}

int32_t yuvgpu_headless_max_in_flight(const yuvgpu_headless* headless) {
  return headless != nullptr ? headless->object.max_in_flight() : 0;
}

int64_t yuvgpu_headless_gpu_time(const yuvgpu_headless* headless) {
  const auto time = headless != nullptr ? headless->object.gpu_time() : std::nullopt;
  return time ? time->count() : -1;
}

yuvgpu_status yuvgpu_headless_import_status(const yuvgpu_headless* headless, yuvgpu_import_status* status) {
  return guarded([&] {
    const Headless& converter = object(headless, "headless");
    need(status, "status") = status_of(converter.import_status(), true, false, converter.bytes_copied());
  });
}

int32_t yuvgpu_headless_import_proof(const yuvgpu_headless* headless) {
  return headless != nullptr ? as_number(headless->object.import_status().proof) : YUVGPU_PROOF_NOT_CHECKED;
}

void yuvgpu_headless_forget_history(yuvgpu_headless* headless) {
  if (headless != nullptr) headless->object.forget_history();
}

void yuvgpu_headless_forget_imports(yuvgpu_headless* headless) {
  if (headless != nullptr) headless->object.forget_imports();
}

yuvgpu_status yuvgpu_reference_to_yuv(const yuvgpu_rgb_view* rgb, const yuvgpu_options* options,
                                      const yuvgpu_frame* frame) {
  return guarded([&] { reference_to_yuv(view_of(rgb), mutable_frame_of(frame), options_of(options)); });
}

yuvgpu_status yuvgpu_headless_to_yuv(yuvgpu_headless* headless, const yuvgpu_rgb_view* rgb,
                                     const yuvgpu_options* options, const yuvgpu_frame* frame) {
  return guarded(
      [&] { object(headless, "headless").to_yuv(view_of(rgb), mutable_frame_of(frame), options_of(options)); });
}

yuvgpu_status yuvgpu_headless_to_yuv_dmabuf(yuvgpu_headless* headless, const yuvgpu_rgb_view* rgb,
                                            const yuvgpu_options* options, const yuvgpu_dmabuf_frame* frame) {
  return guarded([&] { object(headless, "headless").to_yuv(view_of(rgb), frame_of(frame), options_of(options)); });
}
