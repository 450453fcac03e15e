/* A frame of another library, from C. Get one from yuvgpu_ffmpeg.h or yuvgpu_gstreamer.h. The conventions are in
 * yuvgpu.h, and the contracts in video_frame.hpp and h273.hpp. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <yuvgpu/yuvgpu.h>

#ifdef __cplusplus
extern "C" {
#endif

YUVGPU_API yuvgpu_status yuvgpu_matrix_from_h273(int32_t coefficients, int32_t* matrix);
YUVGPU_API yuvgpu_status yuvgpu_siting_from_h273(int32_t location, int32_t* siting);

typedef struct yuvgpu_video_plane {
  const void* top_row;
  ptrdiff_t stride; /* Negative if the rows run upwards in memory. */
} yuvgpu_video_plane;

/* What an adapter tells yuvgpu. It is filled in a header, so that yuvgpu links none of those libraries. */
typedef struct yuvgpu_video_description {
  size_t struct_size;
  char problem[160]; /* If it is not empty, the frame cannot be used, and only `release` counts. */
  char format[48];   /* As yuvgpu_parse_format() takes it. It may be empty if there is a `drm_fourcc`. */
  yuvgpu_size size;
  yuvgpu_rect crop; /* All zeros for none. */

  /* These are H.273's codes. -1 leaves `chroma_location` or `full_range` open. */
  int32_t matrix, chroma_location, full_range, primaries, transfer;
  int32_t interlaced;
  yuvgpu_size pixel_aspect;

  /* The frame's DMA-BUFs, if it has any. `drm_fourcc` may be 0 if there is a `format`. */
  int32_t dmabuf_plane_count;
  uint32_t drm_fourcc;
  uint64_t modifier;
  struct {
    int fd;
    size_t offset, stride;
  } dmabuf_planes[4];

  /* `source` keeps the frame alive until release(source). `map` is called at most once, when the CPU first needs the
   * pixels, and gives 0 if it succeeds. Without it, yuvgpu maps the DMA-BUFs itself. */
  void* source;
  int (*map)(void* source, yuvgpu_video_plane planes[4]);
  void (*release)(void* source);
} yuvgpu_video_description;

typedef struct yuvgpu_video yuvgpu_video;

typedef struct yuvgpu_video_info {
  size_t struct_size;
  yuvgpu_size pixel_aspect;
  int32_t primaries, transfer;
  int32_t has_dmabuf;
  int32_t reserved;
} yuvgpu_video_info;

/* It takes over the description's source, even if it fails. */
YUVGPU_API yuvgpu_status yuvgpu_video_create(const yuvgpu_video_description* description, yuvgpu_video** video);
/* What the functions below fill in is valid until this. */
YUVGPU_API void yuvgpu_video_destroy(yuvgpu_video* video);
YUVGPU_API yuvgpu_status yuvgpu_video_get_info(const yuvgpu_video* video, yuvgpu_video_info* info);
YUVGPU_API yuvgpu_status yuvgpu_video_options(const yuvgpu_video* video, yuvgpu_options* options);
YUVGPU_API yuvgpu_status yuvgpu_video_frame(const yuvgpu_video* video, yuvgpu_frame* frame);
YUVGPU_API yuvgpu_status yuvgpu_video_dmabuf(const yuvgpu_video* video, yuvgpu_dmabuf_frame* frame);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
