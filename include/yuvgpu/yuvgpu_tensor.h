/* The C API for a model's input. It mirrors tensor.hpp, and follows the rules of yuvgpu.h. The calls for a stream's
 * picture are in yuvgpu_vulkan.h and yuvgpu_gl.h. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <yuvgpu/yuvgpu_video.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { YUVGPU_TENSOR_NCHW, YUVGPU_TENSOR_NHWC };
enum { YUVGPU_TENSOR_RGB, YUVGPU_TENSOR_BGR, YUVGPU_TENSOR_GREY };
enum { YUVGPU_TENSOR_FLOAT32, YUVGPU_TENSOR_FLOAT16, YUVGPU_TENSOR_UINT8, YUVGPU_TENSOR_INT8 };
enum { YUVGPU_PRESET_YOLO, YUVGPU_PRESET_IMAGENET };

/* Zeros after struct_size, or a null pointer, give the whole picture as float32 from 0 to 1, in NCHW. */
typedef struct yuvgpu_tensor_options {
  size_t struct_size;
  yuvgpu_size scale;      /* Zeros for the picture's size. */
  int32_t contain, cover; /* Set one of these for that fit. With neither, the picture is stretched. */
  int32_t scaler, no_antialias;
  const yuvgpu_region* regions;
  size_t region_count;
  int32_t has_regions; /* Only an empty batch whose pointer is null needs this. */
  int32_t layout, channels, dtype;
  double mean[3];
  double std[3];                      /* All zeros for 1. */
  double quant_scale;                 /* 0 for 1/255. */
  int32_t has_zero_point, zero_point; /* Only a zero point of 0 for int8 needs the first. */
  int32_t fill, short_side, uses_pixel_aspect;
  int32_t deinterlace; /* The default is "off". */
} yuvgpu_tensor_options;

/* Fills in the options, all but their struct_size. */
YUVGPU_API yuvgpu_status yuvgpu_tensor_preset(int32_t preset, int32_t channels, yuvgpu_tensor_options* options);

/* This part of the upright picture fills this place in one item of the tensor. */
typedef struct yuvgpu_tensor_mapping {
  yuvgpu_region region;
  yuvgpu_rect place;
} yuvgpu_tensor_mapping;

/* Takes a box in the tensor's pixels to the upright picture's. */
YUVGPU_API yuvgpu_region yuvgpu_tensor_to_frame(yuvgpu_tensor_mapping mapping, yuvgpu_region box);

typedef struct yuvgpu_tensor_info {
  size_t struct_size;
  size_t shape[4]; /* In the order of the layout. */
  size_t bytes;
  yuvgpu_size size, picture;
} yuvgpu_tensor_info;

/* Wherever a function takes `info` and `mappings`, it fills in those that are not null. `mappings` has room for one for
 * each region, or for one if there is no batch. */
YUVGPU_API yuvgpu_status yuvgpu_get_tensor_info(const yuvgpu_video* video, const yuvgpu_tensor_options* options,
                                                yuvgpu_tensor_info* info, yuvgpu_tensor_mapping* mappings);

YUVGPU_API yuvgpu_status yuvgpu_headless_tensor(yuvgpu_headless* headless, const yuvgpu_video* video,
                                                const yuvgpu_tensor_options* options, void* bytes, size_t length,
                                                yuvgpu_tensor_info* info, yuvgpu_tensor_mapping* mappings);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
