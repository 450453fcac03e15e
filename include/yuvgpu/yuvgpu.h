/* The C API: frames, options, the reference and headless conversion. Embedding is in yuvgpu_vulkan.h and
 * yuvgpu_gl.h. Each name mirrors one in the C++ headers, which state the full contracts.
 *
 * - A function that can fail returns a status, and yuvgpu_last_error() then names the cause. No exception escapes.
 * - Set a struct's `struct_size` to its sizeof, and leave the members that you do not need at zero: zero is the
 *   default. Later releases add members only at the end. A struct is refused if it is smaller than when it was first
 *   released, or if it sets members that this library does not know. A null pointer to options means all defaults.
 * - A *_destroy function accepts null. Use each object from one thread at a time. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <stddef.h>
#include <stdint.h>
#include <yuvgpu/export.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int32_t yuvgpu_status;
enum {
  YUVGPU_OK,
  YUVGPU_ERROR_INVALID_ARGUMENT,
  YUVGPU_ERROR_BAD_INPUT,
  YUVGPU_ERROR_UNSUPPORTED,
  YUVGPU_ERROR_UNAVAILABLE,
  YUVGPU_ERROR_OUT_OF_MEMORY,
  YUVGPU_ERROR_DEVICE_LOST,
  YUVGPU_ERROR_DEVICE_FAILURE,
  YUVGPU_ERROR_IO,
  YUVGPU_ERROR_BUSY,
  YUVGPU_ERROR_PERMISSION_DENIED
};

/* The message of this thread's last failure, valid until its next. */
YUVGPU_API const char* yuvgpu_last_error(void);
YUVGPU_API const char* yuvgpu_version(void);

/* Formats. 0 is none, and is what these give for one that is not known. The numbers stay the same in every release. */
typedef int32_t yuvgpu_format;
YUVGPU_API yuvgpu_format yuvgpu_parse_format(const char* name);
YUVGPU_API yuvgpu_format yuvgpu_format_from_v4l2(uint32_t fourcc);
YUVGPU_API yuvgpu_format yuvgpu_format_from_drm(uint32_t fourcc, uint64_t modifier);
/* Formats are numbered from 1 without gaps. Null past the last. */
YUVGPU_API const char* yuvgpu_format_name(yuvgpu_format format);

/* The strings are static; a name that does not exist is empty. */
typedef struct yuvgpu_format_info {
  size_t struct_size;
  const char* name;
  const char* drm_name;
  const char* ffmpeg_name;
  const char* gstreamer_name;
  uint64_t drm_modifier;
  uint32_t v4l2_fourcc, drm_fourcc;
  int32_t planes, buffers;
  int32_t chroma_block_width, chroma_block_height;
  int32_t depth, has_alpha, tiled;
  int32_t reserved;
} yuvgpu_format_info;
YUVGPU_API yuvgpu_status yuvgpu_get_format_info(yuvgpu_format format, yuvgpu_format_info* info);

typedef struct yuvgpu_size {
  int32_t width, height;
} yuvgpu_size;

typedef struct yuvgpu_rect {
  int32_t x, y, width, height;
} yuvgpu_rect;

/* In pixels and their fractions. It may reach outside the picture. */
typedef struct yuvgpu_region {
  double x, y, width, height;
} yuvgpu_region;

/* The length of a frame without padding. */
YUVGPU_API yuvgpu_status yuvgpu_tight_bytes(yuvgpu_format format, yuvgpu_size size, size_t* bytes);

/* A frame in memory, with its planes in stored order. If only the first is given, the others follow it. */
typedef struct yuvgpu_frame {
  size_t struct_size;
  yuvgpu_format format;
  yuvgpu_size size;
  int32_t stored_height;
  struct {
    const void* bytes;
    size_t length;
    size_t stride;
  } planes[4];
  int32_t bottom_up; /* Each plane's bytes start with its bottom row. */
  int32_t reserved;
} yuvgpu_frame;

/* A frame in DMA-BUFs, whose fds are borrowed. With a plane_count of 1, the other planes follow the first. */
typedef struct yuvgpu_dmabuf_frame {
  size_t struct_size;
  yuvgpu_format format;
  yuvgpu_size size;
  int32_t stored_height;
  int32_t plane_count;
  struct {
    int fd;
    size_t offset;
    size_t stride;
  } planes[4];
  /* As yuvgpu::DmabufFrame::from_drm() takes it, with `format` as the untiled format. 0 is linear. */
  uint64_t modifier;
  int32_t bottom_up;
  /* If it is not 0, it is used in place of `format`. A compressed frame, such as YU08, needs it. */
  uint32_t drm_fourcc;
  int64_t reserved;
} yuvgpu_dmabuf_frame;

/* You close the fence. It is -1 if no write is pending. */
YUVGPU_API yuvgpu_status yuvgpu_dmabuf_implicit_fence(const yuvgpu_dmabuf_frame* frame, int* fence);

/* clang-format off */
enum { YUVGPU_MATRIX_AUTOMATIC, YUVGPU_MATRIX_BT601, YUVGPU_MATRIX_BT709, YUVGPU_MATRIX_BT2020,
       YUVGPU_MATRIX_BT2020_CL, YUVGPU_MATRIX_SMPTE240M, YUVGPU_MATRIX_XV601, YUVGPU_MATRIX_XV709,
       YUVGPU_MATRIX_CHROMA_DERIVED, YUVGPU_MATRIX_YCGCO, YUVGPU_MATRIX_RGB };
enum { YUVGPU_RANGE_LIMITED, YUVGPU_RANGE_FULL };
enum { YUVGPU_SITING_CENTER, YUVGPU_SITING_LEFT, YUVGPU_SITING_TOP_LEFT, YUVGPU_SITING_TOP,
       YUVGPU_SITING_BOTTOM_LEFT, YUVGPU_SITING_BOTTOM };
enum { YUVGPU_FILTER_BILINEAR, YUVGPU_FILTER_NEAREST, YUVGPU_FILTER_BICUBIC };
enum { YUVGPU_FIELD_NONE, YUVGPU_FIELD_WOVEN, YUVGPU_FIELD_SEQ_TB, YUVGPU_FIELD_SEQ_BT };
enum { YUVGPU_FIELD_ORDER_TOP, YUVGPU_FIELD_ORDER_BOTTOM };
/* These two start at 1, so that 0 can mean "not given". */
enum { YUVGPU_PRIMARIES_BT709 = 1, YUVGPU_PRIMARIES_BT601_625, YUVGPU_PRIMARIES_BT601_525, YUVGPU_PRIMARIES_BT2020,
       YUVGPU_PRIMARIES_DISPLAY_P3, YUVGPU_PRIMARIES_DCI_P3 };
enum { YUVGPU_TRANSFER_BT709 = 1, YUVGPU_TRANSFER_SRGB, YUVGPU_TRANSFER_PQ, YUVGPU_TRANSFER_HLG, YUVGPU_TRANSFER_LINEAR,
       YUVGPU_TRANSFER_BT709_SCENE };
enum { YUVGPU_TONE_MAP_BT2390, YUVGPU_TONE_MAP_CLIP };
/* The default is "off" in yuvgpu_options, and "adaptive" in yuvgpu_display. */
enum { YUVGPU_DEINTERLACE_DEFAULT, YUVGPU_DEINTERLACE_OFF, YUVGPU_DEINTERLACE_BOB, YUVGPU_DEINTERLACE_ADAPTIVE };
/* The default is "exact" in yuvgpu_options, and "display" in yuvgpu_display. */
enum { YUVGPU_QUALITY_DEFAULT, YUVGPU_QUALITY_EXACT, YUVGPU_QUALITY_DISPLAY };
enum { YUVGPU_FIT_CONTAIN, YUVGPU_FIT_COVER, YUVGPU_FIT_STRETCH };
enum { YUVGPU_SCALER_BILINEAR, YUVGPU_SCALER_NEAREST, YUVGPU_SCALER_BICUBIC, YUVGPU_SCALER_LANCZOS };
enum { YUVGPU_BLEND_REPLACE, YUVGPU_BLEND_OVER };
enum { YUVGPU_ROTATION_NONE, YUVGPU_ROTATION_CW90, YUVGPU_ROTATION_CW180, YUVGPU_ROTATION_CW270 };
enum { YUVGPU_FLIP_NONE, YUVGPU_FLIP_HORIZONTAL, YUVGPU_FLIP_VERTICAL };
enum { YUVGPU_RGBA8, YUVGPU_BGRA8, YUVGPU_RGB8, YUVGPU_RGBA16, YUVGPU_RGBA16F, YUVGPU_BGR8, YUVGPU_GREY8 };
enum { YUVGPU_BACKEND_AUTOMATIC, YUVGPU_BACKEND_VULKAN, YUVGPU_BACKEND_GL, YUVGPU_BACKEND_GLES, YUVGPU_BACKEND_CPU,
       YUVGPU_BACKEND_SIMD };
enum { YUVGPU_ALL_CORES = -1 };
enum { YUVGPU_STAGE_AUTOMATIC, YUVGPU_STAGE_COMPUTE, YUVGPU_STAGE_FRAGMENT };
/* Bits. Where a set of allowed modes is asked for, naming none allows the first three. HOST_SAMPLED may be added to them. */
enum { YUVGPU_IMPORT_DMABUF_IMAGE = 1, YUVGPU_IMPORT_DMABUF_BUFFER = 2, YUVGPU_IMPORT_COPY = 4,
       YUVGPU_IMPORT_ON_DEVICE = 8, /* Only in a status. */
       YUVGPU_IMPORT_DMABUF_FRAME = 16,
       YUVGPU_IMPORT_HOST_SAMPLED = 256 };
enum { YUVGPU_PROOF_NOT_CHECKED, YUVGPU_PROOF_PROVEN, YUVGPU_PROOF_UNPROVEN_FLAT, YUVGPU_PROOF_UNPROVEN_UNREADABLE };
/* Bits, for making planes. */
enum { YUVGPU_PLANES_HOST_SAMPLED = 1 };
/* clang-format on */

/* How to convert a frame's samples as they are coded. For a player's picture, see yuvgpu_display in yuvgpu_video.h. */
typedef struct yuvgpu_options {
  size_t struct_size;
  int32_t matrix, range, siting, filter, field;
  yuvgpu_rect crop; /* All zeros for none. */
  int32_t rotation, flip;
  yuvgpu_size scale; /* Zeros for none. */
  int32_t padding;   /* This is never read, since programs built with release 0.2 leave anything here. */
  int32_t quality;
  int32_t primaries, transfer, to_primaries, to_transfer;
  int32_t tone_map;
  double peak; /* 0 for 1000 nits. */
  int32_t dither;
  int32_t deinterlace, field_order, second_field, single_field;
  yuvgpu_rect visible; /* All zeros for the whole frame. */
  int32_t scaler, no_antialias, weighs_by_alpha;
  yuvgpu_region region; /* All zeros for none. */
  double brightness;
  double contrast_minus_one, saturation_minus_one, opacity_minus_one; /* So -1 is flat, grey or invisible. */
  int64_t reserved;
} yuvgpu_options;

YUVGPU_API yuvgpu_status yuvgpu_output_size(const yuvgpu_options* options, yuvgpu_size frame, yuvgpu_size* size);

/* Your memory for a result, which is as large as yuvgpu_output_size() says. */
typedef struct yuvgpu_rgb {
  size_t struct_size;
  int32_t format;
  void* bytes;
  size_t length;
  size_t stride;
} yuvgpu_rgb;

/* An RGB picture in a DMA-BUF. A stride of 0 means tight rows. */
typedef struct yuvgpu_rgb_dmabuf {
  size_t struct_size;
  int fd;
  int32_t format;
  yuvgpu_size size;
  size_t offset, stride;
  uint64_t modifier; /* 0 is linear. */
} yuvgpu_rgb_dmabuf;

/* 0 for a number that is no RGB format. */
YUVGPU_API uint32_t yuvgpu_rgb_drm_fourcc(int32_t rgb_format);

/* What came of an import. `reason` lives until the object that it came from is next used. */
typedef struct yuvgpu_import_status {
  int32_t mode;
  const char* reason;
  int32_t takes_fences, gives_fences;
  uint64_t bytes_copied;
} yuvgpu_import_status;

/* The CPU reference, rounded. */
YUVGPU_API yuvgpu_status yuvgpu_reference(const yuvgpu_frame* frame, const yuvgpu_options* options,
                                          const yuvgpu_rgb* rgb);

/* The same for adaptive deinterlacing, with the frames before this one, the newest first. */
YUVGPU_API yuvgpu_status yuvgpu_reference_after(const yuvgpu_frame* frame, const yuvgpu_frame* const* earlier,
                                                size_t earlier_count, const yuvgpu_options* options,
                                                const yuvgpu_rgb* rgb);

/* For <yuvgpu/sample.glsl>, and for planes in the host's own textures. */
typedef struct yuvgpu_texture {
  yuvgpu_size size;
  int32_t channels, channel_bytes;
} yuvgpu_texture;
YUVGPU_API yuvgpu_status yuvgpu_plane_texture(yuvgpu_format format, yuvgpu_size size, int32_t plane,
                                              yuvgpu_texture* texture);
YUVGPU_API yuvgpu_status yuvgpu_make_sampling(yuvgpu_format format, yuvgpu_size size, const yuvgpu_options* options,
                                              int32_t words[28]);
YUVGPU_API const char* yuvgpu_sample_glsl(void);

/* Devices. The strings of an info live as long as the list or the converter that it came from. */
typedef struct yuvgpu_device_info {
  size_t struct_size;
  const char* name;
  const char* driver;
  const char* problem; /* Empty if it can be used. */
  int32_t backend, index;
  int32_t software, has_compute;
  int32_t max_texture_side;
  int32_t import_modes; /* The DMA-BUF modes that it offers. */
} yuvgpu_device_info;

typedef struct yuvgpu_device_list yuvgpu_device_list;
YUVGPU_API yuvgpu_status yuvgpu_list_devices(yuvgpu_device_list** list);
YUVGPU_API void yuvgpu_device_list_destroy(yuvgpu_device_list* list);
YUVGPU_API size_t yuvgpu_device_list_count(const yuvgpu_device_list* list);
YUVGPU_API yuvgpu_status yuvgpu_device_list_get(const yuvgpu_device_list* list, size_t index, yuvgpu_device_info* info);

/* Headless conversion. */
typedef struct yuvgpu_headless yuvgpu_headless;

typedef struct yuvgpu_headless_options {
  size_t struct_size;
  int32_t backend;
  const char* device;
  int32_t import_modes;
  /* If set, the driver's validation is on, and this hears its messages. */
  void (*on_debug_message)(const char* message, void* user);
  void* user;
  int32_t stage;
  int32_t threads; /* For the simd backend: a number, or YUVGPU_ALL_CORES. 0 is 1. */
  int64_t reserved;
} yuvgpu_headless_options;

YUVGPU_API yuvgpu_status yuvgpu_headless_open(const yuvgpu_headless_options* options, yuvgpu_headless** headless);
YUVGPU_API void yuvgpu_headless_destroy(yuvgpu_headless* headless);
YUVGPU_API int32_t yuvgpu_headless_backend(const yuvgpu_headless* headless);
YUVGPU_API const char* yuvgpu_headless_device_name(const yuvgpu_headless* headless);
YUVGPU_API yuvgpu_status yuvgpu_headless_convert(yuvgpu_headless* headless, const yuvgpu_frame* frame,
                                                 const yuvgpu_options* options, const yuvgpu_rgb* rgb);
/* `fence` is a borrowed sync_file, or -1. */
YUVGPU_API yuvgpu_status yuvgpu_headless_convert_dmabuf(yuvgpu_headless* headless, const yuvgpu_dmabuf_frame* frame,
                                                        int fence, const yuvgpu_options* options,
                                                        const yuvgpu_rgb* rgb);

/* Frames in flight. Each is received in the order of submission, and in the RGB format that it was submitted for. */
YUVGPU_API yuvgpu_status yuvgpu_headless_submit(yuvgpu_headless* headless, const yuvgpu_frame* frame,
                                                const yuvgpu_options* options, int32_t rgb_format);
YUVGPU_API yuvgpu_status yuvgpu_headless_submit_dmabuf(yuvgpu_headless* headless, const yuvgpu_dmabuf_frame* frame,
                                                       int fence, const yuvgpu_options* options, int32_t rgb_format);

/* Pixels that someone else owns. A stride of 0 means tight rows. */
typedef struct yuvgpu_rgb_view {
  size_t struct_size;
  const void* bytes;
  size_t length;
  size_t stride;
  yuvgpu_size size;
  int32_t format;
  int32_t reserved;
} yuvgpu_rgb_view;

/* Fills in `rgb`, whose bytes are valid until the converter is next used. */
YUVGPU_API yuvgpu_status yuvgpu_headless_receive(yuvgpu_headless* headless, yuvgpu_rgb_view* rgb);
YUVGPU_API int32_t yuvgpu_headless_in_flight(const yuvgpu_headless* headless);
YUVGPU_API int32_t yuvgpu_headless_max_in_flight(const yuvgpu_headless* headless);
/* In nanoseconds, or -1 if the device cannot tell. */
YUVGPU_API int64_t yuvgpu_headless_gpu_time(const yuvgpu_headless* headless);
YUVGPU_API yuvgpu_status yuvgpu_headless_device(const yuvgpu_headless* headless, yuvgpu_device_info* info);
YUVGPU_API yuvgpu_status yuvgpu_headless_import_status(const yuvgpu_headless* headless, yuvgpu_import_status* status);
/* One of YUVGPU_PROOF, for the frame that was submitted last. */
YUVGPU_API int32_t yuvgpu_headless_import_proof(const yuvgpu_headless* headless);
YUVGPU_API void yuvgpu_headless_forget_imports(yuvgpu_headless* headless);
YUVGPU_API void yuvgpu_headless_forget_history(yuvgpu_headless* headless);

/* RGB to YUV. These write to the bytes that `frame` points to, which must allow that. */
YUVGPU_API yuvgpu_status yuvgpu_reference_to_yuv(const yuvgpu_rgb_view* rgb, const yuvgpu_options* options,
                                                 const yuvgpu_frame* frame);
YUVGPU_API yuvgpu_status yuvgpu_headless_to_yuv(yuvgpu_headless* headless, const yuvgpu_rgb_view* rgb,
                                                const yuvgpu_options* options, const yuvgpu_frame* frame);
YUVGPU_API yuvgpu_status yuvgpu_headless_to_yuv_dmabuf(yuvgpu_headless* headless, const yuvgpu_rgb_view* rgb,
                                                       const yuvgpu_options* options, const yuvgpu_dmabuf_frame* frame);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
