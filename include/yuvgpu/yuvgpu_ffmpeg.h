/* Frames from FFmpeg, from C. This header compiles against your own FFmpeg; link its libavutil. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <stdio.h>
#include <string.h>
#include <yuvgpu/yuvgpu_video.h>

#ifdef __cplusplus
extern "C" {
#endif

#include <libavutil/frame.h>
#include <libavutil/hwcontext.h>
#include <libavutil/hwcontext_drm.h>
#include <libavutil/mastering_display_metadata.h>
#include <libavutil/mem.h>
#include <libavutil/pixdesc.h>
#include <libavutil/version.h>

/* What takes an AVStream is declared only where libavformat's headers are found. It calls nothing in that library. */
#if defined(__has_include)
#if __has_include(<libavformat/avformat.h>)
#include <libavcodec/version.h>
#include <libavformat/avformat.h>
#define YUVGPU_DETAIL_HAS_AVFORMAT
#endif
#endif

/* The names that contain `detail` are not part of the API. */
typedef struct yuvgpu_detail_av {
  AVFrame* frame;
  AVFrame* as_drm;    /* Of a hardware frame. */
  AVFrame* in_memory; /* The same. */
} yuvgpu_detail_av;

static inline void yuvgpu_detail_av_release(void* source) {
  yuvgpu_detail_av* held = (yuvgpu_detail_av*)source;
  if (!held) return;
  av_frame_free(&held->in_memory);
  av_frame_free(&held->as_drm);
  av_frame_free(&held->frame);
  av_free(held);
}

static inline enum AVPixelFormat yuvgpu_detail_av_format(const AVFrame* frame) {
  return frame->hw_frames_ctx ? ((const AVHWFramesContext*)(const void*)frame->hw_frames_ctx->data)->sw_format
                              : (enum AVPixelFormat)frame->format;
}

static inline int yuvgpu_detail_av_map(void* source, yuvgpu_video_plane planes[4]) {
  yuvgpu_detail_av* held = (yuvgpu_detail_av*)source;
  const AVFrame* frame = held->frame;
  if (frame->hw_frames_ctx) {
    av_frame_free(&held->in_memory);
    held->in_memory = av_frame_alloc();
    if (!held->in_memory) return -1;
    held->in_memory->format = yuvgpu_detail_av_format(frame);
    int error = av_hwframe_map(held->in_memory, frame, AV_HWFRAME_MAP_READ);
    if (error < 0) {
      av_frame_unref(held->in_memory);
      held->in_memory->format = yuvgpu_detail_av_format(frame);
      error = av_hwframe_transfer_data(held->in_memory, frame, 0);
    }
    if (error < 0) return error;
    frame = held->in_memory;
  }
  for (int i = 0; i < 4; ++i) {
    planes[i].top_row = frame->data[i];
    planes[i].stride = frame->linesize[i];
  }
  return 0;
}

/* One composed layer names the format. Separate ones are its planes, each as R8, GR88 or the like. */
static inline void yuvgpu_detail_av_drm(const AVFrame* frame, yuvgpu_video_description* out) {
  const AVDRMFrameDescriptor* drm = (const AVDRMFrameDescriptor*)(const void*)frame->data[0];
  if (!drm || drm->nb_layers < 1 || drm->nb_layers > AV_DRM_MAX_PLANES || (drm->nb_layers > 1 && !out->format[0])) {
    snprintf(out->problem, sizeof out->problem,
             "the drm_prime frame has %d layers, and no hw_frames_ctx to name their format", drm ? drm->nb_layers : 0);
    return;
  }
  out->modifier = drm->objects[0].format_modifier;
  /* With Arm's compression, one plane holds all the samples, under another fourcc than that of the software format. */
  const int has_modifier_of_arm = out->modifier >> 56 == 8;
  if (drm->nb_layers == 1 && (drm->layers[0].nb_planes > 1 || !out->format[0] || has_modifier_of_arm))
    out->drm_fourcc = drm->layers[0].format;
  for (int layer = 0; layer < drm->nb_layers; ++layer) {
    for (int i = 0; i < drm->layers[layer].nb_planes; ++i) {
      const AVDRMPlaneDescriptor* plane = &drm->layers[layer].planes[i];
      const int index = out->dmabuf_plane_count++;
      if (index >= 4 || plane->object_index < 0 || plane->object_index >= drm->nb_objects ||
          drm->objects[plane->object_index].format_modifier != out->modifier) {
        snprintf(out->problem, sizeof out->problem,
                 "plane %d of the drm_prime frame is one too many, or has no object with the first's modifier", index);
        return;
      }
      /* To yuvgpu, a stride of 0 would mean tight rows. */
      if (plane->pitch <= 0 || plane->offset < 0) {
        snprintf(out->problem, sizeof out->problem, "plane %d of the drm_prime frame has pitch %lld and offset %lld",
                 index, (long long)plane->pitch, (long long)plane->offset);
        return;
      }
      out->dmabuf_planes[index].fd = drm->objects[plane->object_index].fd;
      out->dmabuf_planes[index].offset = (size_t)plane->offset;
      out->dmabuf_planes[index].stride = (size_t)plane->pitch;
    }
  }
}

/* For a frame in ordinary memory. To FFmpeg, a linesize of 0 repeats one row, and to yuvgpu it would mean tight rows.
 */
static inline void yuvgpu_detail_av_check_linesizes(const AVFrame* frame, yuvgpu_video_description* out) {
  const int planes = av_pix_fmt_count_planes((enum AVPixelFormat)frame->format);
  for (int i = 0; i < planes && frame->height > 1; ++i) {
    if (frame->linesize[i] != 0) continue;
    snprintf(out->problem, sizeof out->problem, "plane %d of the %s frame has a linesize of 0", i, out->format);
    return;
  }
}

/* The bytes of some side data, if the frame has at least that many. */
static inline const void* yuvgpu_detail_av_side_data(const AVFrame* frame, enum AVFrameSideDataType type,
                                                     size_t bytes) {
  const AVFrameSideData* side = av_frame_get_side_data(frame, type);
  return side && (size_t)side->size >= bytes ? side->data : NULL;
}

/* EXIF's number for the right angle that is nearest to a display matrix. The matrix takes the stored pixel (x, y) to
 * (m[0] x + m[3] y, m[1] x + m[4] y). */
static inline int32_t yuvgpu_detail_av_orientation(const int32_t m[9]) {
  const double straight = (double)m[0] * m[0] + (double)m[4] * m[4];
  const double sideways = (double)m[1] * m[1] + (double)m[3] * m[3];
  if (straight >= sideways) return m[4] >= 0 ? (m[0] >= 0 ? 1 : 2) : (m[0] < 0 ? 3 : 4);
  return m[1] > 0 ? (m[3] > 0 ? 5 : 6) : (m[3] < 0 ? 7 : 8);
}

/* Fills in what the description still lacks from three kinds of side data, any of which may be null. */
static inline void yuvgpu_detail_av_add_side_data(const void* matrix, const void* content, const void* mastering,
                                                  yuvgpu_video_description* out) {
  const AVMasteringDisplayMetadata* display = (const AVMasteringDisplayMetadata*)mastering;
  if (matrix && out->orientation == 0) out->orientation = yuvgpu_detail_av_orientation((const int32_t*)matrix);
  if (content && out->content_peak == 0) out->content_peak = ((const AVContentLightMetadata*)content)->MaxCLL;
  if (display && out->mastering_peak == 0 && display->has_luminance && display->max_luminance.den != 0)
    out->mastering_peak = av_q2d(display->max_luminance);
}

static inline void yuvgpu_detail_av_metadata(const AVFrame* frame, yuvgpu_video_description* out) {
  yuvgpu_detail_av_add_side_data(
      yuvgpu_detail_av_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX, 9 * sizeof(int32_t)),
      yuvgpu_detail_av_side_data(frame, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL, sizeof(AVContentLightMetadata)),
      yuvgpu_detail_av_side_data(frame, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA, sizeof(AVMasteringDisplayMetadata)),
      out);
#if LIBAVUTIL_VERSION_INT >= AV_VERSION_INT(57, 9, 100)
  /* The other profiles of Dolby Vision have a base layer that states its own matrix. */
  out->needs_dolby_vision = frame->colorspace == AVCOL_SPC_UNSPECIFIED &&
                            av_frame_get_side_data(frame, AV_FRAME_DATA_DOVI_RPU_BUFFER) != NULL;
#endif
  out->has_timestamp = frame->pts != AV_NOPTS_VALUE;
  out->timestamp = frame->pts;
}

static inline void yuvgpu_detail_av_properties(const AVFrame* frame, yuvgpu_video_description* out) {
  out->size.width = frame->width;
  out->size.height = frame->height;
  out->crop.x = (int32_t)frame->crop_left;
  out->crop.y = (int32_t)frame->crop_top;
  out->crop.width = frame->width - (int32_t)(frame->crop_left + frame->crop_right);
  out->crop.height = frame->height - (int32_t)(frame->crop_top + frame->crop_bottom);
  out->matrix = (int32_t)frame->colorspace;
  out->chroma_location = (int32_t)frame->chroma_location - 1;
  out->full_range = (int32_t)frame->color_range - 1;
  out->primaries = (int32_t)frame->color_primaries;
  out->transfer = (int32_t)frame->color_trc;
  out->pixel_aspect.width = frame->sample_aspect_ratio.num;
  out->pixel_aspect.height = frame->sample_aspect_ratio.den;
#ifdef AV_FRAME_FLAG_INTERLACED
  out->interlaced = (frame->flags & AV_FRAME_FLAG_INTERLACED) != 0;
  if (out->interlaced) out->field_order = (frame->flags & AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0 ? 1 : 2;
#else
  out->interlaced = frame->interlaced_frame;
  if (out->interlaced) out->field_order = frame->top_field_first ? 1 : 2;
#endif
  yuvgpu_detail_av_metadata(frame, out);
}

static inline void yuvgpu_detail_av_name_format(const AVFrame* frame, yuvgpu_video_description* out) {
  const char* name = av_get_pix_fmt_name(yuvgpu_detail_av_format(frame));
  const int has_rgb_planes = name && strncmp(name, "gbr", 3) == 0 && !strstr(name, "pf");
  if (!has_rgb_planes) {
    snprintf(out->format, sizeof out->format, "ffmpeg:%s", name ? name : "none");
    return;
  }
  /* Whole numbers in planes of G, B and R lie as those of Y, U and V do. Players take them all to be in full range. */
  snprintf(out->format, sizeof out->format, "ffmpeg:yuv%s444%s", name[3] == 'a' ? "a" : "", strchr(name, 'p'));
  out->matrix = AVCOL_SPC_RGB;
  out->full_range = 1;
  if (out->primaries == AVCOL_PRI_RESERVED0) out->primaries = AVCOL_PRI_UNSPECIFIED;
}

static inline yuvgpu_video_description yuvgpu_detail_av_describe(const AVFrame* frame) {
  yuvgpu_video_description out;
  memset(&out, 0, sizeof out);
  out.struct_size = sizeof out;
  yuvgpu_detail_av* held = frame ? (yuvgpu_detail_av*)av_mallocz(sizeof *held) : NULL;
  out.source = held;
  out.release = yuvgpu_detail_av_release;
  if (held) held->frame = av_frame_clone(frame);
  if (!held || !held->frame) {
    snprintf(out.problem, sizeof out.problem, "the AVFrame is null or empty, or memory ran out");
    return out;
  }
  yuvgpu_detail_av_properties(frame, &out);
  if (frame->format != AV_PIX_FMT_DRM_PRIME || frame->hw_frames_ctx) yuvgpu_detail_av_name_format(frame, &out);
  if (frame->format == AV_PIX_FMT_DRM_PRIME) {
    yuvgpu_detail_av_drm(held->frame, &out);
    return out;
  }
  out.map = yuvgpu_detail_av_map;
  if (!frame->hw_frames_ctx) {
    yuvgpu_detail_av_check_linesizes(frame, &out);
    return out;
  }
  /* Vulkan's frames have optimal tiling, which no DRM descriptor can state, so they are downloaded. */
  if (frame->format != av_get_pix_fmt("vulkan")) held->as_drm = av_frame_alloc();
  if (held->as_drm) {
    held->as_drm->format = AV_PIX_FMT_DRM_PRIME;
    if (av_hwframe_map(held->as_drm, held->frame, AV_HWFRAME_MAP_READ | AV_HWFRAME_MAP_DIRECT) >= 0)
      yuvgpu_detail_av_drm(held->as_drm, &out);
  }
  /* A frame whose DMA-BUFs make no sense to us can still be downloaded. */
  if (out.problem[0]) {
    out.problem[0] = 0;
    out.dmabuf_plane_count = 0;
  }
  return out;
}

/* Takes its own reference to the frame. */
static inline yuvgpu_status yuvgpu_ffmpeg_video(const AVFrame* frame, yuvgpu_video** video) {
  const yuvgpu_video_description description = yuvgpu_detail_av_describe(frame);
  return yuvgpu_video_create(&description, video);
}

#ifdef YUVGPU_DETAIL_HAS_AVFORMAT

static inline const AVPacketSideData* yuvgpu_detail_av_stream_side(const AVStream* stream,
                                                                   enum AVPacketSideDataType type) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)
  const AVPacketSideData* all = stream->codecpar->coded_side_data;
  const int count = stream->codecpar->nb_coded_side_data;
#else
  const AVPacketSideData* all = stream->side_data;
  const int count = stream->nb_side_data;
#endif
  for (int i = 0; i < count; ++i) {
    if (all[i].type == type) return &all[i];
  }
  return NULL;
}

/* The bytes of some side data, if the stream has at least that many. */
static inline const void* yuvgpu_detail_av_stream_data(const AVStream* stream, enum AVPacketSideDataType type,
                                                       size_t bytes) {
  const AVPacketSideData* side = yuvgpu_detail_av_stream_side(stream, type);
  return side && (size_t)side->size >= bytes ? side->data : NULL;
}

static inline void yuvgpu_detail_av_add_stream(const AVStream* stream, yuvgpu_video_description* out) {
  const AVCodecParameters* codec = stream->codecpar;
  if (out->matrix == AVCOL_SPC_UNSPECIFIED) out->matrix = (int32_t)codec->color_space;
  if (out->primaries == AVCOL_PRI_UNSPECIFIED) out->primaries = (int32_t)codec->color_primaries;
  if (out->transfer == AVCOL_TRC_UNSPECIFIED) out->transfer = (int32_t)codec->color_trc;
  if (out->full_range < 0) out->full_range = (int32_t)codec->color_range - 1;
  /* HEVC codes each field as a picture of its own, and FFmpeg's flags then say which field that is. */
  if (codec->codec_id == AV_CODEC_ID_HEVC && out->interlaced) {
    out->interlaced = 0;
    out->single_field = 1;
  }
  /* As in FFmpeg's own tools, the container's pixel aspect comes before the frame's. */
  if (stream->sample_aspect_ratio.num > 0 && stream->sample_aspect_ratio.den > 0) {
    out->pixel_aspect.width = stream->sample_aspect_ratio.num;
    out->pixel_aspect.height = stream->sample_aspect_ratio.den;
  }
  yuvgpu_detail_av_add_side_data(
      yuvgpu_detail_av_stream_data(stream, AV_PKT_DATA_DISPLAYMATRIX, 9 * sizeof(int32_t)),
      yuvgpu_detail_av_stream_data(stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL, sizeof(AVContentLightMetadata)),
      yuvgpu_detail_av_stream_data(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA, sizeof(AVMasteringDisplayMetadata)),
      out);

  if (out->matrix != AVCOL_SPC_UNSPECIFIED) out->needs_dolby_vision = 0;
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(58, 91, 100)
  /* The third byte of Dolby Vision's record is the profile. */
  const uint8_t* dolby_vision = (const uint8_t*)yuvgpu_detail_av_stream_data(stream, AV_PKT_DATA_DOVI_CONF, 3);
  if (dolby_vision && dolby_vision[2] == 5) out->needs_dolby_vision = 1;
#endif
}

static inline yuvgpu_video_description yuvgpu_detail_av_describe_in(const AVFrame* frame, const AVStream* stream) {
  yuvgpu_video_description out = yuvgpu_detail_av_describe(frame);
  if (stream) yuvgpu_detail_av_add_stream(stream, &out);
  return out;
}

/* The same, with what only the frame's stream states, as ffmpeg.hpp explains. The stream may be null. */
static inline yuvgpu_status yuvgpu_ffmpeg_stream_video(const AVFrame* frame, const AVStream* stream,
                                                       yuvgpu_video** video) {
  const yuvgpu_video_description description = yuvgpu_detail_av_describe_in(frame, stream);
  return yuvgpu_video_create(&description, video);
}

#endif

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
