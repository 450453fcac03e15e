/* Comparison and diagnosis, from C. The conventions are in yuvgpu.h, and the contracts in the headers under check/.
 * Values and errors are in 8-bit codes. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <yuvgpu/yuvgpu.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct yuvgpu_comparison {
  size_t struct_size;
  double max_error, mean_squared_error;
  /* The sample with the largest error. */
  double expected, actual;
  int32_t x, y, channel;
  int32_t keeps_promise; /* Whether every sample is within the error bound of yuvgpu. */
} yuvgpu_comparison;

YUVGPU_API yuvgpu_status yuvgpu_compare(const yuvgpu_frame* frame, const yuvgpu_rgb_view* rgb,
                                        const yuvgpu_options* options, yuvgpu_comparison* comparison);

/* clang-format off */
enum { YUVGPU_VERDICT_AGREES, YUVGPU_VERDICT_EXPLAINED, YUVGPU_VERDICT_UNEXPLAINED };
enum { YUVGPU_GAMMA_ONCE, YUVGPU_GAMMA_ENCODED_TWICE, YUVGPU_GAMMA_DECODED };
/* clang-format on */

typedef struct yuvgpu_diagnosis {
  size_t struct_size;
  const char* explanation; /* Valid until this thread's next diagnosis. */
  double max_error;        /* With what was asked. */
  double best_max_error;   /* With the best match, which the members below describe. */
  int32_t verdict;
  yuvgpu_format format;
  int32_t matrix, range, siting, filter;
  int32_t swapped_uv, swapped_red_blue, upside_down, gamma;
  uint64_t bad_pixels;
  yuvgpu_rect bad_box;
  int32_t shift_x, shift_y;
  const char* causes; /* Their short names, with spaces between them. Valid as long as the explanation. */
} yuvgpu_diagnosis;

YUVGPU_API yuvgpu_status yuvgpu_diagnose(const yuvgpu_frame* frame, const yuvgpu_rgb_view* rgb,
                                         const yuvgpu_options* options, double tolerance, yuvgpu_diagnosis* diagnosis);

/* The same for a conversion of RGB to YUV, in the frame's own codes. */
YUVGPU_API yuvgpu_status yuvgpu_compare_yuv(const yuvgpu_rgb_view* rgb, const yuvgpu_frame* frame,
                                            const yuvgpu_options* options, yuvgpu_comparison* comparison);
YUVGPU_API yuvgpu_status yuvgpu_diagnose_yuv(const yuvgpu_rgb_view* rgb, const yuvgpu_frame* frame,
                                             const yuvgpu_options* options, double tolerance,
                                             yuvgpu_diagnosis* diagnosis);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
