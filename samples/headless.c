/* Renders a red 4x2 NV12 frame on whichever GPU there is, with no display.
 * cc headless.c $(pkg-config --cflags --libs yuvgpu) */
#include <stdio.h>
#include <yuvgpu/yuvgpu_video.h>

int main(void) {
  static const uint8_t luma[] = {81, 81, 81, 81, 81, 81, 81, 81};
  static const uint8_t chroma[] = {90, 240, 90, 240};
  uint8_t pixels[4 * 2 * 4] = {0};

  const yuvgpu_frame frame = {.struct_size = sizeof frame,
                              .format = yuvgpu_parse_format("NV12"),
                              .size = {4, 2},
                              .planes = {{luma, sizeof luma, 4}, {chroma, sizeof chroma, 4}}};
  const yuvgpu_description description = {.struct_size = sizeof description, .matrix = YUVGPU_MATRIX_BT601};
  const yuvgpu_display display = {.struct_size = sizeof display, .mirror = 1};
  const yuvgpu_rgb rgb = {.struct_size = sizeof rgb, .format = YUVGPU_RGBA8, .bytes = pixels, .length = sizeof pixels};

  yuvgpu_headless* converter = NULL;
  yuvgpu_video* video = NULL;
  yuvgpu_status status = yuvgpu_headless_open(NULL, &converter);
  if (status == YUVGPU_OK) status = yuvgpu_video_wrap(&frame, NULL, &description, &video);
  if (status == YUVGPU_OK) status = yuvgpu_headless_render(converter, video, &display, frame.size, &rgb);
  if (status == YUVGPU_OK) {
    printf("%s gives %d %d %d\n", yuvgpu_headless_device_name(converter), pixels[0], pixels[1], pixels[2]);
  } else {
    fprintf(stderr, "%s\n", yuvgpu_last_error());
  }
  yuvgpu_video_destroy(video);
  yuvgpu_headless_destroy(converter);
  return status == YUVGPU_OK ? 0 : 1;
}
