// Streams and renderers.
#include "api/c_gl.hpp"
#include "api/c_tensor.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

struct yuvgpu_gl_stream {
  gl::Stream object;
};
struct yuvgpu_gl_tensor_target {
  gl::TensorTarget object;
};
struct yuvgpu_gl_renderer {
  gl::Renderer object;
};

yuvgpu_status yuvgpu_gl_stream_create(const yuvgpu_gl_converter_options* options, int32_t import_modes,
                                      yuvgpu_gl_stream** stream) {
  return create(stream, [&] { return gl::Stream(converter_options_of(options), import_options_of(import_modes)); });
}

void yuvgpu_gl_stream_destroy(yuvgpu_gl_stream* stream) { delete stream; }

yuvgpu_status yuvgpu_gl_stream_convert(yuvgpu_gl_stream* stream, const yuvgpu_video* video,
                                       const yuvgpu_options* options, yuvgpu_gl_target_image* image) {
  return guarded([&] {
    const gl::TargetImage made = object(stream, "stream").convert(object(video, "video"), options_for(video, options));
    write(image, "image", {0, made.texture, 0, {made.size.width, made.size.height}});
  });
}

yuvgpu_status yuvgpu_gl_stream_draw(yuvgpu_gl_stream* stream, const yuvgpu_video* video, const yuvgpu_display* display,
                                    yuvgpu_rect* picture) {
  return guarded([&] {
    const Rect filled = object(stream, "stream").draw(object(video, "video"), display_of(display));
    if (picture != nullptr) *picture = to_c(filled);
  });
}

void yuvgpu_gl_stream_forget_imports(yuvgpu_gl_stream* stream) {
  if (stream != nullptr) stream->object.forget_imports();
}

void yuvgpu_gl_stream_forget_history(yuvgpu_gl_stream* stream) {
  if (stream != nullptr) stream->object.forget_history();
}

yuvgpu_status yuvgpu_gl_stream_check_import(yuvgpu_gl_stream* stream, const yuvgpu_video* video, int32_t* proof) {
  return guarded([&] {
    const ImportStatus& status = object(stream, "stream").check_import(object(video, "video"));
    if (proof != nullptr) *proof = as_number(status.proof);
  });
}

yuvgpu_status yuvgpu_gl_stream_import_status(const yuvgpu_gl_stream* stream, yuvgpu_import_status* status) {
  return stream_import_status(stream, status);
}

yuvgpu_status yuvgpu_gl_renderer_create(const yuvgpu_gl_converter_options* options, yuvgpu_gl_renderer** renderer) {
  return create(renderer, [&] { return gl::Renderer(converter_options_of(options)); });
}

void yuvgpu_gl_renderer_destroy(yuvgpu_gl_renderer* renderer) { delete renderer; }

yuvgpu_status yuvgpu_gl_renderer_prepare(yuvgpu_gl_renderer* renderer, const yuvgpu_frame* layout,
                                         const yuvgpu_description* description, const yuvgpu_display* display) {
  return guarded([&] {
    object(renderer, "renderer").prepare(layout_of(layout), description_of(description), display_of(display));
  });
}

yuvgpu_status yuvgpu_gl_renderer_prepare_device_frame(yuvgpu_gl_renderer* renderer, const yuvgpu_device_frame* frame,
                                                      const yuvgpu_description* description,
                                                      const yuvgpu_display* display) {
  return guarded([&] { object(renderer, "renderer").prepare(described(frame, description), display_of(display)); });
}

yuvgpu_status yuvgpu_gl_stream_create_in(yuvgpu_gl_renderer* renderer, int32_t import_modes,
                                         yuvgpu_gl_stream** stream) {
  return create(stream, [&] { return gl::Stream(object(renderer, "renderer"), import_options_of(import_modes)); });
}

yuvgpu_status yuvgpu_gl_stream_update(yuvgpu_gl_stream* stream, const yuvgpu_video* video, int32_t deinterlace) {
  return guarded([&] { object(stream, "stream").update(object(video, "video"), deinterlace_of(deinterlace)); });
}

yuvgpu_status yuvgpu_gl_stream_wrap(yuvgpu_gl_stream* stream, yuvgpu_format format, yuvgpu_size size,
                                    const uint32_t* textures, size_t count, yuvgpu_device_frame** frame) {
  return create(frame, [&] {
    return object(stream, "stream")
        .wrap(format_of(format), size_of(size), from_names<gl::HostPlane>(textures, count, "textures"));
  });
}

yuvgpu_status yuvgpu_gl_stream_update_device_frame(yuvgpu_gl_stream* stream, const yuvgpu_device_frame* frame,
                                                   const yuvgpu_description* description, int32_t deinterlace) {
  return guarded([&] { object(stream, "stream").update(described(frame, description), deinterlace_of(deinterlace)); });
}

yuvgpu_status yuvgpu_gl_stream_draw_picture(yuvgpu_gl_stream* stream, const yuvgpu_display* display,
                                            yuvgpu_rect* picture) {
  return guarded([&] {
    const Rect filled = object(stream, "stream").draw(display_of(display));
    if (picture != nullptr) *picture = to_c(filled);
  });
}

void yuvgpu_gl_stream_forget_picture(yuvgpu_gl_stream* stream) {
  if (stream != nullptr) stream->object.forget_picture();
}

yuvgpu_status yuvgpu_gl_stream_texture(yuvgpu_gl_stream* stream, const yuvgpu_display* display,
                                       const yuvgpu_texture_options* options, yuvgpu_gl_target_image* texture) {
  return guarded([&] {
    writable(texture, "texture");  // A call that fails must leave the last texture as it is.
    const gl::TargetImage made = object(stream, "stream").texture(display_of(display), texture_options_of(options));
    write(texture, "texture", {.texture = made.texture, .size = {made.size.width, made.size.height}});
  });
}

yuvgpu_status yuvgpu_gl_stream_make_tensor_target(yuvgpu_gl_stream* stream, uint32_t buffer, size_t offset,
                                                  yuvgpu_gl_tensor_target** target) {
  return create(target, [&] { return object(stream, "stream").make_tensor_target({buffer, offset}); });
}

yuvgpu_status yuvgpu_gl_stream_import_tensor_target(yuvgpu_gl_stream* stream, int fd, size_t offset,
                                                    yuvgpu_gl_tensor_target** target) {
  return create(target, [&] { return object(stream, "stream").import_tensor_target({fd, offset}); });
}

void yuvgpu_gl_tensor_target_destroy(yuvgpu_gl_tensor_target* target) { delete target; }

yuvgpu_status yuvgpu_gl_stream_tensor(yuvgpu_gl_stream* stream, yuvgpu_gl_tensor_target* target,
                                      const yuvgpu_tensor_options* options, yuvgpu_tensor_info* info,
                                      yuvgpu_tensor_mapping* mappings) {
  return with_tensor(options, info, mappings, [&](const TensorOptions& asked) {
    return object(stream, "stream").tensor(object(target, "target"), asked);
  });
}
