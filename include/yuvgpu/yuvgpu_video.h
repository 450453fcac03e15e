/* A frame with its description, from C. Get one from yuvgpu_ffmpeg.h, yuvgpu_gstreamer.h, yuvgpu_captured_video() or
 * yuvgpu_video_wrap(). The conventions are in yuvgpu.h, and the contracts in video_frame.hpp and description.hpp. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <yuvgpu/yuvgpu.h>

#ifdef __cplusplus
extern "C" {
#endif

YUVGPU_API yuvgpu_status yuvgpu_matrix_from_h273(int32_t coefficients, int32_t* matrix);
YUVGPU_API yuvgpu_status yuvgpu_siting_from_h273(int32_t location, int32_t* siting);

/* Bits, one for each property of a description. */
/* clang-format off */
enum { YUVGPU_PROPERTY_MATRIX = 1, YUVGPU_PROPERTY_RANGE = 2, YUVGPU_PROPERTY_SITING = 4, YUVGPU_PROPERTY_CROP = 8,
       YUVGPU_PROPERTY_FIELD = 16, YUVGPU_PROPERTY_FIELD_ORDER = 32, YUVGPU_PROPERTY_PIXEL_ASPECT = 64,
       YUVGPU_PROPERTY_ORIENTATION = 128, YUVGPU_PROPERTY_PRIMARIES = 256, YUVGPU_PROPERTY_TRANSFER = 512,
       YUVGPU_PROPERTY_PEAK = 1024 };
/* clang-format on */

/* What a frame's samples mean, as description.hpp explains. */
typedef struct yuvgpu_description {
  size_t struct_size;
  int32_t stated; /* The YUVGPU_PROPERTY bits of the values that the source stated. The others are assumed. */
  int32_t matrix, range, siting;
  yuvgpu_rect crop;
  int32_t field, field_order, single_field;
  yuvgpu_size pixel_aspect; /* Zeros for square pixels. */
  int32_t rotation, flip;
  int32_t primaries, transfer;
  int32_t has_timestamp, has_sequence;
  double peak; /* 0 for 1000 nits. */
  int64_t timestamp, sequence;
  /* Null, or a string that lasts as long as the program. */
  const char* unsupported_matrix;
  const char* unsupported_colour;
} yuvgpu_description;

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

  int32_t field_order;  /* 0 if it is not stated, 1 for the top field first, and 2 for the bottom field first. */
  int32_t single_field; /* The frame holds only the field that `field_order` names. */
  int32_t orientation;  /* From 1 to 8, as in EXIF. 0 if it is not stated. */
  int32_t assumed;      /* The YUVGPU_PROPERTY bits of the values that are only the other library's defaults. */
  double content_peak, mastering_peak; /* MaxCLL and the mastering display's peak, in nits. 0 if not stated. */
  int32_t needs_dolby_vision;          /* The samples mean nothing without Dolby Vision's reshaping, as in profile 5. */
  int32_t has_timestamp;
  int64_t timestamp;
  int32_t has_sequence;
  int32_t reserved;
  int64_t sequence;
  /* Null, or a profile that takes the place of `primaries` and `transfer`. It is read only while the video is made. */
  const void* icc_profile;
  size_t icc_profile_size;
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
/* A video over a frame of your own, whose memory or DMA-BUFs it borrows. Either of the two may be null. With a null
 * description, everything is assumed. */
YUVGPU_API yuvgpu_status yuvgpu_video_wrap(const yuvgpu_frame* frame, const yuvgpu_dmabuf_frame* dmabuf,
                                           const yuvgpu_description* description, yuvgpu_video** video);
/* What the functions below fill in is valid until this. */
YUVGPU_API void yuvgpu_video_destroy(yuvgpu_video* video);
YUVGPU_API yuvgpu_status yuvgpu_video_get_info(const yuvgpu_video* video, yuvgpu_video_info* info);
YUVGPU_API yuvgpu_status yuvgpu_video_get_description(const yuvgpu_video* video, yuvgpu_description* description);
YUVGPU_API yuvgpu_status yuvgpu_video_options(const yuvgpu_video* video, yuvgpu_options* options);
YUVGPU_API yuvgpu_status yuvgpu_video_frame(const yuvgpu_video* video, yuvgpu_frame* frame);
YUVGPU_API yuvgpu_status yuvgpu_video_dmabuf(const yuvgpu_video* video, yuvgpu_dmabuf_frame* frame);

/* A frame in the host's own images or textures, from a stream's wrap function. See device_frame.hpp. */
typedef struct yuvgpu_device_frame yuvgpu_device_frame;
YUVGPU_API void yuvgpu_device_frame_destroy(yuvgpu_device_frame* frame);

/* For an adapter of such frames: what a description says, without taking over or mapping its source. */
YUVGPU_API yuvgpu_status yuvgpu_video_describe(const yuvgpu_video_description* given, yuvgpu_format* format,
                                               yuvgpu_description* description);

/* How a frame is drawn, rendered or made into a texture.
 * Zeros after struct_size, or a null pointer, give the defaults. */
typedef struct yuvgpu_display {
  size_t struct_size;
  int32_t fit;
  float background[3]; /* Red, green and blue, from 0 to 1... */
  float transparency;  /* ...and 1 less their alpha. */
  int32_t mirror, quality, deinterlace;
  int32_t primaries, transfer; /* Of the screen. 0 for BT.709 and sRGB. */
  int32_t second_field, dither;
  yuvgpu_region region; /* All zeros for the whole picture. */
  int32_t scaler, blend;
  yuvgpu_rect clip; /* All zeros for none. Any other rectangle with no area hides everything. */
  double brightness;
  double contrast_minus_one, saturation_minus_one, opacity_minus_one; /* So -1 is flat, grey or invisible. */
  int32_t rotation;
  int32_t reserved;
} yuvgpu_display;

/* What kind of texture a stream makes.
 * Zeros after struct_size, or a null pointer, give sRGB with 8 bits and one level. */
typedef struct yuvgpu_texture_options {
  size_t struct_size;
  yuvgpu_size size; /* All zeros for the pixels of the upright picture or of the region, with no bars. */
  int32_t half_floats, mipmaps;
} yuvgpu_texture_options;

/* Fills in the options that drawing this video into a viewport of this size uses. */
YUVGPU_API yuvgpu_status yuvgpu_draw_options(const yuvgpu_video* video, yuvgpu_size viewport,
                                             const yuvgpu_display* display, yuvgpu_options* options);

/* The size of the upright picture, or of the display's region. */
YUVGPU_API yuvgpu_status yuvgpu_render_size(const yuvgpu_video* video, const yuvgpu_display* display,
                                            yuvgpu_size* size);

/* The picture that a stream draws into a viewport of this size, with its bars. With a size of zeros it has no bars, and
 * is as large as yuvgpu_render_size() says. */
YUVGPU_API yuvgpu_status yuvgpu_headless_render(yuvgpu_headless* headless, const yuvgpu_video* video,
                                                const yuvgpu_display* display, yuvgpu_size size, const yuvgpu_rgb* rgb);

/* The samples as they are coded. Null options mean the video's own. Any others replace its matrix and range too. */
YUVGPU_API yuvgpu_status yuvgpu_headless_convert_video(yuvgpu_headless* headless, const yuvgpu_video* video,
                                                       const yuvgpu_options* options, const yuvgpu_rgb* rgb);

/* The same into your DMA-BUF, or into a new one, whose fd you then close. */
YUVGPU_API yuvgpu_status yuvgpu_headless_convert_into(yuvgpu_headless* headless, const yuvgpu_video* video,
                                                      const yuvgpu_options* options, const yuvgpu_rgb_dmabuf* target);
YUVGPU_API yuvgpu_status yuvgpu_headless_export_rgb(yuvgpu_headless* headless, const yuvgpu_video* video,
                                                    const yuvgpu_options* options, int32_t rgb_format,
                                                    yuvgpu_rgb_dmabuf* result);
/* Only `mode` and `reason` are filled in. `proof` may be null, and gets one of YUVGPU_PROOF. */
YUVGPU_API yuvgpu_status yuvgpu_headless_target_status(const yuvgpu_headless* headless, yuvgpu_import_status* status,
                                                       int32_t* proof);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
