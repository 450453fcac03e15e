/* Embedding on OpenGL and OpenGL ES, from C. The conventions are in yuvgpu.h, and the contracts in the headers
 * under gl/. The converter's context must be current in each call. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <yuvgpu/yuvgpu.h>
#include <yuvgpu/yuvgpu_tensor.h>
#include <yuvgpu/yuvgpu_video.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct yuvgpu_gl_converter yuvgpu_gl_converter;
typedef struct yuvgpu_gl_planes yuvgpu_gl_planes;
typedef struct yuvgpu_gl_target yuvgpu_gl_target;

typedef struct yuvgpu_gl_target_image {
  size_t struct_size;
  uint32_t texture;
  int32_t mip_level;
  yuvgpu_size size; /* Needed only on OpenGL ES 3.0. */
} yuvgpu_gl_target_image;

typedef struct yuvgpu_gl_target_framebuffer {
  size_t struct_size;
  uint32_t framebuffer;
  yuvgpu_size size;
  int32_t top_down; /* Row 0 gets the top of the picture. Leave it 0 for a window. */
} yuvgpu_gl_target_framebuffer;

typedef struct yuvgpu_gl_converter_options {
  size_t struct_size;
  int32_t stage;
  int32_t reserved;
} yuvgpu_gl_converter_options;

typedef struct yuvgpu_gl_placement {
  size_t struct_size;
  int32_t x, y;
  uint32_t barriers; /* 0 for GL_ALL_BARRIER_BITS. */
} yuvgpu_gl_placement;

YUVGPU_API yuvgpu_status yuvgpu_gl_converter_create(yuvgpu_gl_converter** converter);
YUVGPU_API yuvgpu_status yuvgpu_gl_converter_create_with(const yuvgpu_gl_converter_options* options,
                                                         yuvgpu_gl_converter** converter);
YUVGPU_API void yuvgpu_gl_converter_destroy(yuvgpu_gl_converter* converter);

/* For frames like this one. Only its description is read, so its bytes may be null. */
YUVGPU_API yuvgpu_status yuvgpu_gl_make_planes(yuvgpu_gl_converter* converter, const yuvgpu_frame* frame, int32_t flags,
                                               yuvgpu_gl_planes** planes);
YUVGPU_API yuvgpu_status yuvgpu_gl_wrap_planes(yuvgpu_gl_converter* converter, yuvgpu_format format, yuvgpu_size size,
                                               const uint32_t* textures, size_t count, yuvgpu_gl_planes** planes);
YUVGPU_API yuvgpu_status yuvgpu_gl_import_planes(yuvgpu_gl_converter* converter, const yuvgpu_dmabuf_frame* frame,
                                                 int32_t import_modes, yuvgpu_gl_planes** planes);
YUVGPU_API void yuvgpu_gl_planes_destroy(yuvgpu_gl_planes* planes);

YUVGPU_API yuvgpu_status yuvgpu_gl_planes_upload(yuvgpu_gl_planes* planes, const yuvgpu_frame* frame);
YUVGPU_API yuvgpu_status yuvgpu_gl_planes_texture(const yuvgpu_gl_planes* planes, int32_t plane, uint32_t* texture);
YUVGPU_API yuvgpu_status yuvgpu_gl_planes_sampling(const yuvgpu_gl_planes* planes, const yuvgpu_options* options,
                                                   int32_t words[28]);
YUVGPU_API yuvgpu_status yuvgpu_gl_planes_import_status(const yuvgpu_gl_planes* planes, yuvgpu_import_status* status);
YUVGPU_API yuvgpu_status yuvgpu_gl_planes_acquire(yuvgpu_gl_planes* planes, int fence);
YUVGPU_API yuvgpu_status yuvgpu_gl_planes_release(yuvgpu_gl_planes* planes);
/* You close the fence. */
YUVGPU_API yuvgpu_status yuvgpu_gl_planes_export_fence(yuvgpu_gl_planes* planes, int* fence);

YUVGPU_API yuvgpu_status yuvgpu_gl_import_target(yuvgpu_gl_converter* converter, const yuvgpu_rgb_dmabuf* picture,
                                                 yuvgpu_gl_target** target);
YUVGPU_API yuvgpu_status yuvgpu_gl_make_target(yuvgpu_gl_converter* converter, const yuvgpu_gl_target_image* image,
                                               yuvgpu_gl_target** target);
YUVGPU_API yuvgpu_status yuvgpu_gl_wrap_framebuffer(yuvgpu_gl_converter* converter,
                                                    const yuvgpu_gl_target_framebuffer* framebuffer,
                                                    yuvgpu_gl_target** target);
YUVGPU_API void yuvgpu_gl_target_destroy(yuvgpu_gl_target* target);

YUVGPU_API yuvgpu_status yuvgpu_gl_prepare(yuvgpu_gl_converter* converter, const yuvgpu_gl_planes* planes,
                                           yuvgpu_gl_target* target, const yuvgpu_options* options);
YUVGPU_API yuvgpu_status yuvgpu_gl_convert(yuvgpu_gl_converter* converter, const yuvgpu_gl_planes* planes,
                                           yuvgpu_gl_target* target, const yuvgpu_options* options,
                                           const yuvgpu_gl_placement* placement);

/* The same two for adaptive deinterlacing, with the planes of the frames before this one, the newest first. */
YUVGPU_API yuvgpu_status yuvgpu_gl_prepare_after(yuvgpu_gl_converter* converter, const yuvgpu_gl_planes* planes,
                                                 const yuvgpu_gl_planes* const* earlier, size_t earlier_count,
                                                 yuvgpu_gl_target* target, const yuvgpu_options* options);
YUVGPU_API yuvgpu_status yuvgpu_gl_convert_after(yuvgpu_gl_converter* converter, const yuvgpu_gl_planes* planes,
                                                 const yuvgpu_gl_planes* const* earlier, size_t earlier_count,
                                                 yuvgpu_gl_target* target, const yuvgpu_options* options,
                                                 const yuvgpu_gl_placement* placement);

/* Frames of another library, into a texture of the stream's own. `image` is filled in. */
typedef struct yuvgpu_gl_stream yuvgpu_gl_stream;
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_create(const yuvgpu_gl_converter_options* options, int32_t import_modes,
                                                 yuvgpu_gl_stream** stream);
YUVGPU_API void yuvgpu_gl_stream_destroy(yuvgpu_gl_stream* stream);
/* Null options are the video's own. */
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_convert(yuvgpu_gl_stream* stream, const yuvgpu_video* video,
                                                  const yuvgpu_options* options, yuvgpu_gl_target_image* image);

/* Into the bound framebuffer and the current viewport. `picture`, unless null, gets the rectangle that was filled. */
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_draw(yuvgpu_gl_stream* stream, const yuvgpu_video* video,
                                               const yuvgpu_display* display, yuvgpu_rect* picture);
YUVGPU_API void yuvgpu_gl_stream_forget_imports(yuvgpu_gl_stream* stream);
YUVGPU_API void yuvgpu_gl_stream_forget_history(yuvgpu_gl_stream* stream);
/* `proof` may be null, and gets one of YUVGPU_PROOF. The stream's import status then has the mode and the reason. */
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_check_import(yuvgpu_gl_stream* stream, const yuvgpu_video* video,
                                                       int32_t* proof);
/* Only `mode` and `reason` are filled in. */
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_import_status(const yuvgpu_gl_stream* stream, yuvgpu_import_status* status);

/* What many streams share. Of a `layout`, only the description is read. A null description is all assumed. */
typedef struct yuvgpu_gl_renderer yuvgpu_gl_renderer;
YUVGPU_API yuvgpu_status yuvgpu_gl_renderer_create(const yuvgpu_gl_converter_options* options,
                                                   yuvgpu_gl_renderer** renderer);
YUVGPU_API void yuvgpu_gl_renderer_destroy(yuvgpu_gl_renderer* renderer);
YUVGPU_API yuvgpu_status yuvgpu_gl_renderer_prepare(yuvgpu_gl_renderer* renderer, const yuvgpu_frame* layout,
                                                    const yuvgpu_description* description,
                                                    const yuvgpu_display* display);
YUVGPU_API yuvgpu_status yuvgpu_gl_renderer_prepare_device_frame(yuvgpu_gl_renderer* renderer,
                                                                 const yuvgpu_device_frame* frame,
                                                                 const yuvgpu_description* description,
                                                                 const yuvgpu_display* display);
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_create_in(yuvgpu_gl_renderer* renderer, int32_t import_modes,
                                                    yuvgpu_gl_stream** stream);

/* A stream's picture, which is updated once and drawn any number of times. A `deinterlace` of 0 is adaptive. */
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_update(yuvgpu_gl_stream* stream, const yuvgpu_video* video,
                                                 int32_t deinterlace);
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_wrap(yuvgpu_gl_stream* stream, yuvgpu_format format, yuvgpu_size size,
                                               const uint32_t* textures, size_t count, yuvgpu_device_frame** frame);
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_update_device_frame(yuvgpu_gl_stream* stream,
                                                              const yuvgpu_device_frame* frame,
                                                              const yuvgpu_description* description,
                                                              int32_t deinterlace);
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_draw_picture(yuvgpu_gl_stream* stream, const yuvgpu_display* display,
                                                       yuvgpu_rect* picture);
YUVGPU_API void yuvgpu_gl_stream_forget_picture(yuvgpu_gl_stream* stream);

/* Shows the picture in a texture of the stream's own, for a 3D scene. `texture` is filled in. */
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_texture(yuvgpu_gl_stream* stream, const yuvgpu_display* display,
                                                  const yuvgpu_texture_options* options,
                                                  yuvgpu_gl_target_image* texture);

/* A model's input, made of the stream's picture, in your buffer or in a DMA-BUF whose fd is borrowed. */
typedef struct yuvgpu_gl_tensor_target yuvgpu_gl_tensor_target;
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_make_tensor_target(yuvgpu_gl_stream* stream, uint32_t buffer, size_t offset,
                                                             yuvgpu_gl_tensor_target** target);
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_import_tensor_target(yuvgpu_gl_stream* stream, int fd, size_t offset,
                                                               yuvgpu_gl_tensor_target** target);
YUVGPU_API void yuvgpu_gl_tensor_target_destroy(yuvgpu_gl_tensor_target* target);
YUVGPU_API yuvgpu_status yuvgpu_gl_stream_tensor(yuvgpu_gl_stream* stream, yuvgpu_gl_tensor_target* target,
                                                 const yuvgpu_tensor_options* options, yuvgpu_tensor_info* info,
                                                 yuvgpu_tensor_mapping* mappings);

/* RGB to YUV. Of a `layout`, only the description is read, and each plane that it gives has a buffer of its own. */
typedef struct yuvgpu_gl_source yuvgpu_gl_source;
typedef struct yuvgpu_gl_yuv_target yuvgpu_gl_yuv_target;
YUVGPU_API yuvgpu_status yuvgpu_gl_make_source(yuvgpu_gl_converter* converter, uint32_t texture,
                                               yuvgpu_gl_source** source);
YUVGPU_API void yuvgpu_gl_source_destroy(yuvgpu_gl_source* source);
YUVGPU_API yuvgpu_status yuvgpu_gl_wrap_yuv_buffers(yuvgpu_gl_converter* converter, const yuvgpu_frame* layout,
                                                    const uint32_t* buffers, size_t count,
                                                    yuvgpu_gl_yuv_target** target);
YUVGPU_API yuvgpu_status yuvgpu_gl_wrap_yuv_planes(yuvgpu_gl_converter* converter, yuvgpu_format format,
                                                   yuvgpu_size size, const uint32_t* textures, size_t count,
                                                   yuvgpu_gl_yuv_target** target);
YUVGPU_API yuvgpu_status yuvgpu_gl_import_yuv_target(yuvgpu_gl_converter* converter, const yuvgpu_dmabuf_frame* frame,
                                                     yuvgpu_gl_yuv_target** target);
YUVGPU_API void yuvgpu_gl_yuv_target_destroy(yuvgpu_gl_yuv_target* target);
YUVGPU_API yuvgpu_status yuvgpu_gl_prepare_yuv(yuvgpu_gl_converter* converter, const yuvgpu_gl_source* source,
                                               yuvgpu_gl_yuv_target* target, const yuvgpu_options* options);
/* `barriers` is 0 for GL_ALL_BARRIER_BITS. */
YUVGPU_API yuvgpu_status yuvgpu_gl_convert_yuv(yuvgpu_gl_converter* converter, const yuvgpu_gl_source* source,
                                               yuvgpu_gl_yuv_target* target, const yuvgpu_options* options,
                                               uint32_t barriers);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
