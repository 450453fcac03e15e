/* Copies FFmpeg's packed and paletted RGB into planes, which the shaders read as they do YUV. It is not part of the
 * API. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <yuvgpu/yuvgpu_ffmpeg.h>

static inline int yuvgpu_detail_av_is_packed_rgb(const AVFrame* frame) {
  const AVPixFmtDescriptor* format = av_pix_fmt_desc_get((enum AVPixelFormat)frame->format);
  const uint64_t others = AV_PIX_FMT_FLAG_PLANAR | AV_PIX_FMT_FLAG_BAYER | AV_PIX_FMT_FLAG_FLOAT;
  if (!format || format->comp[0].depth > 16) return 0;
  return frame->format == AV_PIX_FMT_PAL8 || ((format->flags & AV_PIX_FMT_FLAG_RGB) && !(format->flags & others));
}

/* `channel` is 0 to 3 for red, green, blue and alpha. */
static inline void yuvgpu_detail_av_copy_bytes(const AVFrame* frame, int channel, int y, uint8_t* out) {
  const uint8_t* row = frame->data[0] + (ptrdiff_t)y * frame->linesize[0];
  const ptrdiff_t width = frame->width;
  if (frame->format == AV_PIX_FMT_PAL8) {
    const uint32_t* palette = (const uint32_t*)(const void*)frame->data[1];
    const int shift = channel == 3 ? 24 : 16 - 8 * channel;
    for (ptrdiff_t x = 0; x < width; ++x) out[x] = (uint8_t)(palette[row[x]] >> shift);
    return;
  }
  const AVComponentDescriptor place = av_pix_fmt_desc_get((enum AVPixelFormat)frame->format)->comp[channel];
  for (ptrdiff_t x = 0; x < width; ++x) out[x] = row[x * place.step + place.offset];
}

/* Codes of any other depth are stretched to 16 bits. */
static inline void yuvgpu_detail_av_copy_words(const AVFrame* frame, int channel, int y, uint16_t* out) {
  const AVPixFmtDescriptor* format = av_pix_fmt_desc_get((enum AVPixelFormat)frame->format);
  const uint8_t* planes[4] = {frame->data[0], frame->data[1], frame->data[2], frame->data[3]};
  const uint32_t top = (1U << format->comp[channel].depth) - 1;
  av_read_image_line(out, planes, frame->linesize, format, 0, y, channel, frame->width, 0);
  for (int x = 0; x < frame->width; ++x) out[x] = (uint16_t)((out[x] * 65535U + top / 2) / top);
}

/* A new frame with the same properties. Null if memory ran out. */
static inline AVFrame* yuvgpu_detail_av_rgb_planes(const AVFrame* frame) {
  static const int plane_of_channel[4] = {2, 0, 1, 3};
  const AVPixFmtDescriptor* format = av_pix_fmt_desc_get((enum AVPixelFormat)frame->format);
  const int has_bytes = format->comp[0].depth == 8;
  const int has_alpha = (format->flags & AV_PIX_FMT_FLAG_ALPHA) != 0;
  AVFrame* planes = av_frame_alloc();
  if (!planes) return NULL;
  planes->width = frame->width;
  planes->height = frame->height;
  planes->format = has_alpha ? AV_PIX_FMT_GBRAP16 : AV_PIX_FMT_GBRP16;
  if (has_bytes) planes->format = has_alpha ? AV_PIX_FMT_GBRAP : AV_PIX_FMT_GBRP;
  if (av_frame_get_buffer(planes, 0) < 0 || av_frame_copy_props(planes, frame) < 0) {
    av_frame_free(&planes);
    return NULL;
  }
  for (int y = 0; y < frame->height; ++y) {
    for (int channel = 0; channel < 3 + has_alpha; ++channel) {
      const int plane = plane_of_channel[channel];
      uint8_t* row = planes->data[plane] + (ptrdiff_t)y * planes->linesize[plane];
      if (has_bytes) {
        yuvgpu_detail_av_copy_bytes(frame, channel, y, row);
      } else {
        yuvgpu_detail_av_copy_words(frame, channel, y, (uint16_t*)(void*)row);
      }
    }
  }
  return planes;
}
/* NOLINTEND(modernize-*) */
