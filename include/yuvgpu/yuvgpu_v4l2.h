/* Capture, from C. The conventions are in yuvgpu.h, and the contracts in the headers under v4l2/. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <yuvgpu/yuvgpu.h>
#include <yuvgpu/yuvgpu_video.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct yuvgpu_camera_list yuvgpu_camera_list;
typedef struct yuvgpu_camera yuvgpu_camera;
typedef struct yuvgpu_captured yuvgpu_captured;

/* A format, size and rate. `fps` is 0 if the driver does not say. */
typedef struct yuvgpu_camera_mode {
  uint32_t fourcc;
  yuvgpu_size size;
  double fps;
} yuvgpu_camera_mode;

/* What it points to lives as long as the list. Of a range of sizes or rates, `modes` holds the ends. */
typedef struct yuvgpu_camera_info {
  size_t struct_size;
  const char* path;
  const char* name;
  const char* driver;
  const char* problem; /* Empty if it can be used. */
  const yuvgpu_camera_mode* modes;
  size_t mode_count;
} yuvgpu_camera_info;

YUVGPU_API yuvgpu_status yuvgpu_list_cameras(yuvgpu_camera_list** list);
YUVGPU_API void yuvgpu_camera_list_destroy(yuvgpu_camera_list* list);
YUVGPU_API size_t yuvgpu_camera_list_count(const yuvgpu_camera_list* list);
YUVGPU_API yuvgpu_status yuvgpu_camera_list_get(const yuvgpu_camera_list* list, size_t index, yuvgpu_camera_info* info);

enum { YUVGPU_JPEG_LAST_RESORT, YUVGPU_JPEG_IF_FASTER, YUVGPU_JPEG_ALWAYS, YUVGPU_JPEG_NEVER };

typedef struct yuvgpu_camera_options {
  size_t struct_size;
  yuvgpu_format format;
  yuvgpu_size size;
  int32_t buffers;
  double fps;
  int32_t jpeg, skip, stride_multiple;
  /* If set, it gives a DMA-BUF's fd for the camera to own, or -1. */
  int (*allocate)(size_t bytes, void* user);
  void* user;
} yuvgpu_camera_options;

typedef struct yuvgpu_camera_status {
  size_t struct_size;
  yuvgpu_camera_mode mode;
  const char* copy_reason; /* Valid until the camera is next used. */
  uint64_t delivered, dropped, damaged, source_changes;
} yuvgpu_camera_status;

YUVGPU_API yuvgpu_status yuvgpu_camera_open(const char* path, const yuvgpu_camera_options* options,
                                            yuvgpu_camera** camera);
YUVGPU_API void yuvgpu_camera_destroy(yuvgpu_camera* camera);
YUVGPU_API int yuvgpu_camera_fd(const yuvgpu_camera* camera);
YUVGPU_API yuvgpu_status yuvgpu_camera_get_status(const yuvgpu_camera* camera, yuvgpu_camera_status* status);

/* `captured` is null, and the status OK, if no frame comes in time. */
YUVGPU_API yuvgpu_status yuvgpu_camera_next(yuvgpu_camera* camera, int32_t timeout_ms, yuvgpu_captured** captured);

typedef struct yuvgpu_captured_info {
  size_t struct_size;
  uint64_t buffer_id, generation;
  int64_t timestamp_us;
  int64_t age_us; /* -1 if the driver keeps another clock. */
  uint32_t sequence;
  int32_t has_dmabuf;
} yuvgpu_captured_info;

/* Gives the buffer back to the camera. What the functions below fill in is valid until then. */
YUVGPU_API void yuvgpu_captured_destroy(yuvgpu_captured* captured);
YUVGPU_API yuvgpu_status yuvgpu_captured_get_info(const yuvgpu_captured* captured, yuvgpu_captured_info* info);
YUVGPU_API yuvgpu_status yuvgpu_captured_options(const yuvgpu_captured* captured, yuvgpu_options* options);
YUVGPU_API yuvgpu_status yuvgpu_captured_frame(const yuvgpu_captured* captured, yuvgpu_frame* frame);
YUVGPU_API yuvgpu_status yuvgpu_captured_dmabuf(const yuvgpu_captured* captured, yuvgpu_dmabuf_frame* frame);
/* The frame with its description, for the calls that take a video. Destroy the video first. */
YUVGPU_API yuvgpu_status yuvgpu_captured_video(const yuvgpu_captured* captured, yuvgpu_video** video);
/* `fence` is a borrowed sync_file. */
YUVGPU_API yuvgpu_status yuvgpu_captured_hold_until(yuvgpu_captured* captured, int fence);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
