// Streams and renderers.
#include "api/c_tensor.hpp"
#include "api/c_vulkan.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

struct yuvgpu_vulkan_stream {
  vulkan::Stream object;
};
struct yuvgpu_vulkan_tensor_target {
  vulkan::TensorTarget object;
};
struct yuvgpu_vulkan_renderer {
  vulkan::Renderer object;
};

yuvgpu_status yuvgpu_vulkan_stream_create(const yuvgpu_vulkan_host* host, int32_t frames_in_flight,
                                          int32_t import_modes, yuvgpu_vulkan_stream** stream) {
  return create(stream,
                [&] { return vulkan::Stream(host_of(host), frames_in_flight, import_options_of(import_modes)); });
}

void yuvgpu_vulkan_stream_destroy(yuvgpu_vulkan_stream* stream) { delete stream; }

yuvgpu_status yuvgpu_vulkan_stream_record(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                          const yuvgpu_video* video, const yuvgpu_options* options,
                                          const yuvgpu_vulkan_placement* placement, yuvgpu_vulkan_stream_image* image) {
  return guarded([&] {
    yuvgpu_vulkan_stream_image& out = need(image, "image");
    const AnyFrame& frame = object(video, "video");
    const vulkan::StreamImage made =
        object(stream, "stream").record(commands, frame, options_for(video, options), placement_of(placement).after);
    out = {made.image, made.view, {made.size.width, made.size.height}};
  });
}

yuvgpu_status yuvgpu_vulkan_stream_prepare_draw(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                                const yuvgpu_video* video, const yuvgpu_vulkan_draw_pass* pass,
                                                yuvgpu_rect viewport, const yuvgpu_display* display,
                                                yuvgpu_rect* picture) {
  return guarded([&] {
    const Rect filled =
        object(stream, "stream")
            .prepare_draw(commands, object(video, "video"), pass_of(pass), rect_of(viewport), display_of(display));
    if (picture != nullptr) *picture = to_c(filled);
  });
}

yuvgpu_status yuvgpu_vulkan_stream_draw(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands) {
  return guarded([&] { object(stream, "stream").draw(commands); });
}

void yuvgpu_vulkan_stream_forget_imports(yuvgpu_vulkan_stream* stream) {
  if (stream != nullptr) stream->object.forget_imports();
}

void yuvgpu_vulkan_stream_forget_history(yuvgpu_vulkan_stream* stream) {
  if (stream != nullptr) stream->object.forget_history();
}

yuvgpu_status yuvgpu_vulkan_stream_check_import(yuvgpu_vulkan_stream* stream, VkQueue queue, const yuvgpu_video* video,
                                                int32_t* proof) {
  return guarded([&] {
    const ImportStatus& status = object(stream, "stream").check_import(queue, object(video, "video"));
    if (proof != nullptr) *proof = as_number(status.proof);
  });
}

yuvgpu_status yuvgpu_vulkan_stream_import_status(const yuvgpu_vulkan_stream* stream, yuvgpu_import_status* status) {
  return stream_import_status(stream, status);
}

yuvgpu_status yuvgpu_vulkan_renderer_create(const yuvgpu_vulkan_host* host, int32_t frames_in_flight,
                                            yuvgpu_vulkan_renderer** renderer) {
  return create(renderer, [&] { return vulkan::Renderer(host_of(host), frames_in_flight); });
}

void yuvgpu_vulkan_renderer_destroy(yuvgpu_vulkan_renderer* renderer) { delete renderer; }

void yuvgpu_vulkan_renderer_next_frame(yuvgpu_vulkan_renderer* renderer) {
  if (renderer != nullptr) renderer->object.next_frame();
}

yuvgpu_status yuvgpu_vulkan_renderer_prepare(yuvgpu_vulkan_renderer* renderer, const yuvgpu_frame* layout,
                                             const yuvgpu_description* description, const yuvgpu_vulkan_draw_pass* pass,
                                             const yuvgpu_display* display) {
  return guarded([&] {
    object(renderer, "renderer")
        .prepare(layout_of(layout), description_of(description), pass_of(pass), display_of(display));
  });
}

yuvgpu_status yuvgpu_vulkan_renderer_prepare_device_frame(yuvgpu_vulkan_renderer* renderer,
                                                          const yuvgpu_device_frame* frame,
                                                          const yuvgpu_description* description,
                                                          const yuvgpu_vulkan_draw_pass* pass,
                                                          const yuvgpu_display* display) {
  return guarded(
      [&] { object(renderer, "renderer").prepare(described(frame, description), pass_of(pass), display_of(display)); });
}

void yuvgpu_vulkan_renderer_forget(yuvgpu_vulkan_renderer* renderer, VkRenderPass render_pass) {
  if (renderer != nullptr) renderer->object.forget(render_pass);
}

yuvgpu_status yuvgpu_vulkan_stream_create_in(yuvgpu_vulkan_renderer* renderer, int32_t import_modes,
                                             yuvgpu_vulkan_stream** stream) {
  return create(stream, [&] { return vulkan::Stream(object(renderer, "renderer"), import_options_of(import_modes)); });
}

yuvgpu_status yuvgpu_vulkan_stream_update(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                          const yuvgpu_video* video, int32_t deinterlace) {
  return guarded(
      [&] { object(stream, "stream").update(commands, object(video, "video"), deinterlace_of(deinterlace)); });
}

yuvgpu_status yuvgpu_vulkan_stream_wrap(yuvgpu_vulkan_stream* stream, yuvgpu_format format, yuvgpu_size size,
                                        const yuvgpu_vulkan_frame_image* images, size_t count,
                                        yuvgpu_device_frame** frame) {
  return create(frame, [&] {
    std::vector<vulkan::FrameImage> given;
    for (const yuvgpu_vulkan_frame_image& image : std::span(&need(images, "images"), count)) {
      given.push_back({.image = image.image,
                       .format = image.format,
                       .size = size_of(image.size),
                       .flags = image.flags,
                       .array_layer = image.array_layer});
      if (image.layout != VK_IMAGE_LAYOUT_UNDEFINED) given.back().layout = image.layout;
    }
    return object(stream, "stream").wrap(format_of(format), size_of(size), given);
  });
}

yuvgpu_status yuvgpu_vulkan_stream_update_device_frame(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                                       const yuvgpu_device_frame* frame,
                                                       const yuvgpu_description* description, int32_t deinterlace) {
  return guarded(
      [&] { object(stream, "stream").update(commands, described(frame, description), deinterlace_of(deinterlace)); });
}

yuvgpu_status yuvgpu_vulkan_stream_prepare_tile(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                                const yuvgpu_vulkan_draw_pass* pass, yuvgpu_rect viewport,
                                                const yuvgpu_display* display, yuvgpu_vulkan_tile* tile) {
  return guarded([&] {
    yuvgpu_vulkan_tile& out = need(tile, "tile");
    const vulkan::Tile prepared =
        object(stream, "stream").prepare_draw(commands, pass_of(pass), rect_of(viewport), display_of(display));
    out = {to_c(prepared.picture), prepared.id};
  });
}

yuvgpu_status yuvgpu_vulkan_stream_draw_tile(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                             yuvgpu_vulkan_tile tile) {
  return guarded([&] { object(stream, "stream").draw(commands, {rect_of(tile.picture), tile.id}); });
}

void yuvgpu_vulkan_stream_forget_picture(yuvgpu_vulkan_stream* stream) {
  if (stream != nullptr) stream->object.forget_picture();
}

void yuvgpu_vulkan_stream_forget(yuvgpu_vulkan_stream* stream, VkRenderPass render_pass) {
  if (stream != nullptr) stream->object.forget(render_pass);
}

yuvgpu_status yuvgpu_vulkan_stream_texture(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                           const yuvgpu_display* display, const yuvgpu_texture_options* options,
                                           yuvgpu_vulkan_texture* texture) {
  return guarded([&] {
    writable(texture, "texture");  // A call that fails must record nothing.
    const vulkan::StreamTexture made =
        object(stream, "stream").texture(commands, display_of(display), texture_options_of(options));
    write(texture, "texture",
          {.image = made.image,
           .view = made.view,
           .size = {made.size.width, made.size.height},
           .format = made.format,
           .mip_levels = made.mip_levels});
  });
}

yuvgpu_status yuvgpu_vulkan_stream_make_tensor_target(yuvgpu_vulkan_stream* stream, VkBuffer buffer,
                                                      VkDeviceSize offset, VkDeviceSize size,
                                                      yuvgpu_vulkan_tensor_target** target) {
  return create(target, [&] { return object(stream, "stream").make_tensor_target({buffer, offset, size}); });
}

yuvgpu_status yuvgpu_vulkan_stream_import_tensor_target(yuvgpu_vulkan_stream* stream, int fd, size_t offset,
                                                        yuvgpu_vulkan_tensor_target** target) {
  return create(target, [&] { return object(stream, "stream").import_tensor_target({fd, offset}); });
}

void yuvgpu_vulkan_tensor_target_destroy(yuvgpu_vulkan_tensor_target* target) { delete target; }

yuvgpu_status yuvgpu_vulkan_stream_tensor(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                          yuvgpu_vulkan_tensor_target* target, const yuvgpu_tensor_options* options,
                                          yuvgpu_tensor_info* info, yuvgpu_tensor_mapping* mappings) {
  return with_tensor(options, info, mappings, [&](const TensorOptions& asked) {
    return object(stream, "stream").tensor(commands, object(target, "target"), asked);
  });
}
