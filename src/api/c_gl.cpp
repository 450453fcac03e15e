// Converters, planes and targets.
#include "api/c_gl.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

struct yuvgpu_gl_converter {
  gl::Converter object;
};
struct yuvgpu_gl_planes {
  gl::Planes object;
};
struct yuvgpu_gl_target {
  gl::Target object;
};
struct yuvgpu_gl_source {
  gl::Source object;
};
struct yuvgpu_gl_yuv_target {
  gl::YuvTarget object;
};

yuvgpu_status yuvgpu_gl_converter_create(yuvgpu_gl_converter** converter) {
  return yuvgpu_gl_converter_create_with(nullptr, converter);
}

yuvgpu_status yuvgpu_gl_converter_create_with(const yuvgpu_gl_converter_options* options,
                                              yuvgpu_gl_converter** converter) {
  return create(converter, [&] { return gl::Converter(converter_options_of(options)); });
}

void yuvgpu_gl_converter_destroy(yuvgpu_gl_converter* converter) { delete converter; }
void yuvgpu_gl_planes_destroy(yuvgpu_gl_planes* planes) { delete planes; }
void yuvgpu_gl_target_destroy(yuvgpu_gl_target* target) { delete target; }

yuvgpu_status yuvgpu_gl_make_planes(yuvgpu_gl_converter* converter, const yuvgpu_frame* frame, int32_t flags,
                                    yuvgpu_gl_planes** planes) {
  return create(planes,
                [&] { return object(converter, "converter").make_planes(layout_of(frame), planes_options_of(flags)); });
}

yuvgpu_status yuvgpu_gl_wrap_planes(yuvgpu_gl_converter* converter, yuvgpu_format format, yuvgpu_size size,
                                    const uint32_t* textures, size_t count, yuvgpu_gl_planes** planes) {
  return create(planes, [&] {
    return object(converter, "converter")
        .wrap_planes(format_of(format), size_of(size), from_names<gl::HostPlane>(textures, count, "textures"));
  });
}

yuvgpu_status yuvgpu_gl_import_planes(yuvgpu_gl_converter* converter, const yuvgpu_dmabuf_frame* frame,
                                      int32_t import_modes, yuvgpu_gl_planes** planes) {
  return create(planes, [&] {
    return object(converter, "converter").import_planes(frame_of(frame), import_options_of(import_modes));
  });
}

yuvgpu_status yuvgpu_gl_planes_upload(yuvgpu_gl_planes* planes, const yuvgpu_frame* frame) {
  return guarded([&] { object(planes, "planes").upload(frame_of(frame)); });
}

yuvgpu_status yuvgpu_gl_planes_texture(const yuvgpu_gl_planes* planes, int32_t plane, uint32_t* texture) {
  return guarded([&] { need(texture, "texture") = object(planes, "planes").texture(plane); });
}

yuvgpu_status yuvgpu_gl_planes_sampling(const yuvgpu_gl_planes* planes, const yuvgpu_options* options, int32_t* words) {
  return guarded([&] { copy_words(object(planes, "planes").sampling(options_of(options)), words); });
}

yuvgpu_status yuvgpu_gl_planes_import_status(const yuvgpu_gl_planes* planes, yuvgpu_import_status* status) {
  return import_status(planes, status);
}

yuvgpu_status yuvgpu_gl_planes_acquire(yuvgpu_gl_planes* planes, int fence) {
  return guarded([&] { object(planes, "planes").acquire(fence); });
}

yuvgpu_status yuvgpu_gl_planes_release(yuvgpu_gl_planes* planes) {
  return guarded([&] { object(planes, "planes").release(); });
}

yuvgpu_status yuvgpu_gl_planes_export_fence(yuvgpu_gl_planes* planes, int* fence) {
  return export_fence(planes, fence);
}

yuvgpu_status yuvgpu_gl_import_target(yuvgpu_gl_converter* converter, const yuvgpu_rgb_dmabuf* picture,
                                      yuvgpu_gl_target** target) {
  return create(target, [&] { return object(converter, "converter").import_target(rgb_dmabuf_of(picture)); });
}

yuvgpu_status yuvgpu_gl_make_target(yuvgpu_gl_converter* converter, const yuvgpu_gl_target_image* image,
                                    yuvgpu_gl_target** target) {
  return create(target, [&] {
    const yuvgpu_gl_target_image given = read(&need(image, "image"), "image");
    return object(converter, "converter").make_target({given.texture, given.mip_level, size_of(given.size)});
  });
}

yuvgpu_status yuvgpu_gl_wrap_framebuffer(yuvgpu_gl_converter* converter,
                                         const yuvgpu_gl_target_framebuffer* framebuffer, yuvgpu_gl_target** target) {
  return create(target, [&] {
    const yuvgpu_gl_target_framebuffer given = read(&need(framebuffer, "framebuffer"), "framebuffer");
    return object(converter, "converter")
        .wrap_framebuffer({given.framebuffer, size_of(given.size), given.top_down == 0});
  });
}

yuvgpu_status yuvgpu_gl_prepare(yuvgpu_gl_converter* converter, const yuvgpu_gl_planes* planes,
                                yuvgpu_gl_target* target, const yuvgpu_options* options) {
  return yuvgpu_gl_prepare_after(converter, planes, nullptr, 0, target, options);
}

yuvgpu_status yuvgpu_gl_prepare_after(yuvgpu_gl_converter* converter, const yuvgpu_gl_planes* planes,
                                      const yuvgpu_gl_planes* const* earlier, size_t earlier_count,
                                      yuvgpu_gl_target* target, const yuvgpu_options* options) {
  return guarded([&] {
    object(converter, "converter")
        .prepare(object(planes, "planes"), earlier_objects(earlier, earlier_count), object(target, "target"),
                 options_of(options));
  });
}

yuvgpu_status yuvgpu_gl_convert(yuvgpu_gl_converter* converter, const yuvgpu_gl_planes* planes,
                                yuvgpu_gl_target* target, const yuvgpu_options* options,
                                const yuvgpu_gl_placement* placement) {
  return yuvgpu_gl_convert_after(converter, planes, nullptr, 0, target, options, placement);
}

yuvgpu_status yuvgpu_gl_convert_after(yuvgpu_gl_converter* converter, const yuvgpu_gl_planes* planes,
                                      const yuvgpu_gl_planes* const* earlier, size_t earlier_count,
                                      yuvgpu_gl_target* target, const yuvgpu_options* options,
                                      const yuvgpu_gl_placement* placement) {
  return guarded([&] {
    const yuvgpu_gl_placement given = read(placement, "placement");
    object(converter, "converter")
        .convert(object(planes, "planes"), earlier_objects(earlier, earlier_count), object(target, "target"),
                 options_of(options),
                 {{given.x, given.y}, given.barriers != 0 ? given.barriers : gl::Placement{}.barriers});
  });
}

yuvgpu_status yuvgpu_gl_make_source(yuvgpu_gl_converter* converter, uint32_t texture, yuvgpu_gl_source** source) {
  return create(source, [&] { return object(converter, "converter").make_source({texture}); });
}

void yuvgpu_gl_source_destroy(yuvgpu_gl_source* source) { delete source; }
void yuvgpu_gl_yuv_target_destroy(yuvgpu_gl_yuv_target* target) { delete target; }

yuvgpu_status yuvgpu_gl_wrap_yuv_buffers(yuvgpu_gl_converter* converter, const yuvgpu_frame* layout,
                                         const uint32_t* buffers, size_t count, yuvgpu_gl_yuv_target** target) {
  return create(target, [&] {
    return object(converter, "converter")
        .wrap_yuv_buffers(layout_of(layout), from_names<gl::HostBuffer>(buffers, count, "buffers"));
  });
}

yuvgpu_status yuvgpu_gl_wrap_yuv_planes(yuvgpu_gl_converter* converter, yuvgpu_format format, yuvgpu_size size,
                                        const uint32_t* textures, size_t count, yuvgpu_gl_yuv_target** target) {
  return create(target, [&] {
    return object(converter, "converter")
        .wrap_yuv_planes(format_of(format), size_of(size), from_names<gl::HostPlane>(textures, count, "textures"));
  });
}

yuvgpu_status yuvgpu_gl_import_yuv_target(yuvgpu_gl_converter* converter, const yuvgpu_dmabuf_frame* frame,
                                          yuvgpu_gl_yuv_target** target) {
  return create(target, [&] { return object(converter, "converter").import_yuv_target(frame_of(frame)); });
}

yuvgpu_status yuvgpu_gl_prepare_yuv(yuvgpu_gl_converter* converter, const yuvgpu_gl_source* source,
                                    yuvgpu_gl_yuv_target* target, const yuvgpu_options* options) {
  return guarded([&] {
    object(converter, "converter").prepare(object(source, "source"), object(target, "target"), options_of(options));
  });
}

yuvgpu_status yuvgpu_gl_convert_yuv(yuvgpu_gl_converter* converter, const yuvgpu_gl_source* source,
                                    yuvgpu_gl_yuv_target* target, const yuvgpu_options* options, uint32_t barriers) {
  return guarded([&] {
    object(converter, "converter")
        .convert(object(source, "source"), object(target, "target"), options_of(options),
                 barriers != 0 ? gl::YuvPlacement{barriers} : gl::YuvPlacement{});
  });
}
