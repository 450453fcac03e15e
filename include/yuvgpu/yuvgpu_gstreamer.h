/* Frames from GStreamer 1.18 or later, from C. This header compiles against your own GStreamer; link its
 * gstreamer-video-1.0 and gstreamer-allocators-1.0. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <gst/allocators/gstdmabuf.h>
#include <gst/video/video.h>
#include <string.h>
#include <yuvgpu/yuvgpu_video.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The names that contain `detail` are not part of the API. */
typedef struct yuvgpu_detail_gst {
  GstBuffer* buffer;
  GstVideoInfo info;
  GstVideoFrame mapped;
  gboolean is_mapped;
} yuvgpu_detail_gst;

static inline void yuvgpu_detail_gst_release(void* source) {
  yuvgpu_detail_gst* held = (yuvgpu_detail_gst*)source;
  if (held->is_mapped) gst_video_frame_unmap(&held->mapped);
  gst_buffer_unref(held->buffer);
  g_free(held);
}

/* GStreamer gives a tiled plane's stride as a count of tiles. */
static inline gint yuvgpu_detail_gst_stride(const GstVideoInfo* info, guint plane, gint stride) {
  if (!GST_VIDEO_FORMAT_INFO_IS_TILED(info->finfo)) return stride;
#if GST_CHECK_VERSION(1, 22, 0)
  return GST_VIDEO_TILE_X_TILES(stride) * (gint)GST_VIDEO_FORMAT_INFO_TILE_STRIDE(info->finfo, plane);
#else
  (void)plane;
  return GST_VIDEO_TILE_X_TILES(stride) << GST_VIDEO_FORMAT_INFO_TILE_WS(info->finfo);
#endif
}

static inline int yuvgpu_detail_gst_map(void* source, yuvgpu_video_plane planes[4]) {
  yuvgpu_detail_gst* held = (yuvgpu_detail_gst*)source;
  if (!held->is_mapped) held->is_mapped = gst_video_frame_map(&held->mapped, &held->info, held->buffer, GST_MAP_READ);
  if (!held->is_mapped) return -1;
  for (guint i = 0; i < GST_VIDEO_INFO_N_PLANES(&held->info); ++i) {
    planes[i].top_row = held->mapped.data[i];
    planes[i].stride = yuvgpu_detail_gst_stride(&held->info, i, held->mapped.info.stride[i]);
  }
  return 0;
}

/* To yuvgpu, a stride of 0 would mean tight rows. */
static inline void yuvgpu_detail_gst_check_strides(const GstVideoMeta* meta, yuvgpu_video_description* out) {
  for (guint i = 0; i < meta->n_planes && meta->height > 1; ++i) {
    if (meta->stride[i] != 0) continue;
    g_snprintf(out->problem, sizeof out->problem, "plane %u of the buffer's GstVideoMeta has a stride of 0", i);
    return;
  }
}

/* Leaves the count at 0 unless each plane starts in a DMA-BUF. */
static inline void yuvgpu_detail_gst_dmabufs(const yuvgpu_detail_gst* held, const GstVideoMeta* meta,
                                             yuvgpu_video_description* out) {
  const guint count = meta ? meta->n_planes : GST_VIDEO_INFO_N_PLANES(&held->info);
  for (guint i = 0; i < count; ++i) {
    const gint stride = yuvgpu_detail_gst_stride(&held->info, i, meta ? meta->stride[i] : held->info.stride[i]);
    guint index = 0;
    guint length = 0;
    gsize skip = 0;
    if (stride <= 0 ||
        !gst_buffer_find_memory(held->buffer, meta ? meta->offset[i] : held->info.offset[i], 1, &index, &length, &skip))
      return;
    GstMemory* memory = gst_buffer_peek_memory(held->buffer, index);
    if (!gst_is_dmabuf_memory(memory)) return;
    /* Before DMA_DRM caps, the VA elements kept the modifier only here. */
    const guint64* modifier = (const guint64*)gst_mini_object_get_qdata(GST_MINI_OBJECT_CAST(memory),
                                                                        g_quark_from_static_string("DRMModifier"));
    if (modifier && out->drm_fourcc == 0) out->modifier = *modifier;
    out->dmabuf_planes[i].fd = gst_dmabuf_memory_get_fd(memory);
    out->dmabuf_planes[i].offset = memory->offset + skip;
    out->dmabuf_planes[i].stride = (size_t)stride;
  }
  out->dmabuf_plane_count = (int32_t)count;
}

static inline void yuvgpu_detail_gst_properties(const yuvgpu_detail_gst* held, const GstVideoMeta* meta,
                                                yuvgpu_video_description* out) {
  const GstVideoInfo* info = &held->info;
  const GstVideoCropMeta* crop = gst_buffer_get_video_crop_meta(held->buffer);
  const gint rows = GST_VIDEO_INFO_FIELD_HEIGHT(info);
  const gboolean left = (info->chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED) != 0;
  const gboolean top = (info->chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED) != 0;
  out->size.width = meta ? (int32_t)meta->width : info->width;
  out->size.height = meta && rows == info->height ? (int32_t)meta->height : rows;
  out->crop.x = crop ? (int32_t)crop->x : 0;
  out->crop.y = crop ? (int32_t)crop->y : 0;
  out->crop.width = crop ? (int32_t)crop->width : info->width;
  out->crop.height = crop ? (int32_t)crop->height : rows;
  out->matrix = (int32_t)gst_video_color_matrix_to_iso(info->colorimetry.matrix);
  out->chroma_location = top ? (left ? 2 : 3) : (left ? 0 : 1); /* H.273's top-left, top, left and centre. */
  if (info->chroma_site == GST_VIDEO_CHROMA_SITE_UNKNOWN) out->chroma_location = -1;
  out->full_range = info->colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255;
  out->primaries = (int32_t)gst_video_color_primaries_to_iso(info->colorimetry.primaries);
  out->transfer = (int32_t)gst_video_transfer_function_to_iso(info->colorimetry.transfer);
  out->interlaced = info->interlace_mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED ||
                    (info->interlace_mode == GST_VIDEO_INTERLACE_MODE_MIXED &&
                     GST_BUFFER_FLAG_IS_SET(held->buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED));
  out->pixel_aspect.width = info->par_n;
  out->pixel_aspect.height = info->par_d;
}

static inline void yuvgpu_detail_gst_fields(const yuvgpu_detail_gst* held, yuvgpu_video_description* out) {
  const GstVideoFieldOrder order = GST_VIDEO_INFO_FIELD_ORDER(&held->info);
  out->single_field = held->info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE;
  if (!out->interlaced && !out->single_field) return;
  /* A single field's flag for "top" is this same bit. The caps, where they state an order, hold for every buffer. */
  out->field_order = GST_BUFFER_FLAG_IS_SET(held->buffer, GST_VIDEO_BUFFER_FLAG_TFF) ? 1 : 2;
  if (out->interlaced && order != GST_VIDEO_FIELD_ORDER_UNKNOWN)
    out->field_order = order == GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST ? 1 : 2;
}

/* EXIF's number for the orientation among these tags, or 0. */
static inline int32_t yuvgpu_detail_gst_orientation(const GstTagList* tags) {
  static const char* const names[8] = {"rotate-0",        "flip-rotate-0", "rotate-180",     "flip-rotate-180",
                                       "flip-rotate-270", "rotate-90",     "flip-rotate-90", "rotate-270"};
  const gchar* name = NULL;
  if (!tags || !gst_tag_list_peek_string_index(tags, GST_TAG_IMAGE_ORIENTATION, 0, &name)) return 0;
  for (int32_t i = 0; i < 8; ++i) {
    if (strcmp(name, names[i]) == 0) return i + 1;
  }
  return 0;
}

/* Tags travel as events, so a sample has none. They are in its `info`, or wait on the pad of the sink. */
static inline int32_t yuvgpu_detail_gst_sample_orientation(GstSample* sample, GstElement* sink) {
  const GstStructure* extra = gst_sample_get_info(sample);
  const char* name = extra ? gst_structure_get_string(extra, GST_TAG_IMAGE_ORIENTATION) : NULL;
  int32_t found = 0;
  if (name) {
    GstTagList* tags = gst_tag_list_new(GST_TAG_IMAGE_ORIENTATION, name, NULL);
    found = yuvgpu_detail_gst_orientation(tags);
    gst_tag_list_unref(tags);
  }
  GstPad* pad = sink ? gst_element_get_static_pad(sink, "sink") : NULL;
  GstEvent* event = NULL;
  for (guint i = 0; pad && !found && (event = gst_pad_get_sticky_event(pad, GST_EVENT_TAG, i)) != NULL; ++i) {
    GstTagList* tags = NULL;
    gst_event_parse_tag(event, &tags);
    found = yuvgpu_detail_gst_orientation(tags);
    gst_event_unref(event);
  }
  if (pad) gst_object_unref(pad);
  return found;
}

static inline void yuvgpu_detail_gst_metadata(const GstCaps* caps, const GstBuffer* buffer,
                                              yuvgpu_video_description* out) {
  GstVideoContentLightLevel light;
  GstVideoMasteringDisplayInfo display;
  const GstStructure* fields = gst_caps_get_structure(caps, 0);
  if (gst_video_content_light_level_from_caps(&light, caps)) out->content_peak = light.max_content_light_level;
  if (gst_video_mastering_display_info_from_caps(&display, caps))
    out->mastering_peak = display.max_display_mastering_luminance / 10000.0;
  if (!gst_structure_has_field(fields, "colorimetry"))
    out->assumed |=
        YUVGPU_PROPERTY_MATRIX | YUVGPU_PROPERTY_RANGE | YUVGPU_PROPERTY_PRIMARIES | YUVGPU_PROPERTY_TRANSFER;
  if (!gst_structure_has_field(fields, "chroma-site")) out->assumed |= YUVGPU_PROPERTY_SITING;
  out->has_timestamp = GST_BUFFER_PTS_IS_VALID(buffer);
  out->timestamp = (int64_t)GST_BUFFER_PTS(buffer);
}

/* Some vendors' caps name an ordinary format for a buffer that holds something else. */
static inline void yuvgpu_detail_gst_check_vendor_caps(const GstCaps* caps, yuvgpu_video_description* out) {
  static const char* const compressions[2] = {"arm-afbc", "rfbc"};
  const GstStructure* fields = gst_caps_get_structure(caps, 0);
  const GstCapsFeatures* features = gst_caps_get_features(caps, 0);
  for (int i = 0; i < 2; ++i) {
    gint number = 0;
    gboolean flag = FALSE;
    gst_structure_get_int(fields, compressions[i], &number);
    gst_structure_get_boolean(fields, compressions[i], &flag);
    if (number == 0 && !flag) continue;
    g_snprintf(out->problem, sizeof out->problem,
               "the caps have %s, so the frame is compressed, and they name no modifier; turn that off in the decoder",
               compressions[i]);
  }
  if (features && gst_caps_features_contains(features, "memory:NVMM")) {
    g_snprintf(
        out->problem, sizeof out->problem,
        "a buffer of memory:NVMM holds NVIDIA's handles and no pixels; put nvvidconv ! video/x-raw before the sink");
  }
}

static inline yuvgpu_video_description yuvgpu_detail_gst_describe(GstSample* sample, GstElement* sink) {
  yuvgpu_video_description out;
  memset(&out, 0, sizeof out);
  out.struct_size = sizeof out;
  GstCaps* caps = sample ? gst_sample_get_caps(sample) : NULL;
  GstBuffer* buffer = sample ? gst_sample_get_buffer(sample) : NULL;
  GstVideoInfo info;
  if (!buffer || !caps || !gst_caps_is_fixed(caps)) {
    g_snprintf(out.problem, sizeof out.problem, "the GstSample is null, or lacks a buffer or fixed caps");
    return out;
  }
  const char* kind = gst_structure_get_name(gst_caps_get_structure(caps, 0));
  if (strcmp(kind, "video/x-raw") != 0 || !gst_video_info_from_caps(&info, caps) ||
      info.interlace_mode == GST_VIDEO_INTERLACE_MODE_FIELDS) {
    g_snprintf(out.problem, sizeof out.problem, "the sample is %s; raw video with both fields in one picture is needed",
               kind);
    return out;
  }
  yuvgpu_detail_gst_check_vendor_caps(caps, &out);
  if (out.problem[0]) return out;
  yuvgpu_detail_gst* held = g_new0(yuvgpu_detail_gst, 1);
  held->buffer = gst_buffer_ref(buffer);
  held->info = info;

  out.source = held;
  out.release = yuvgpu_detail_gst_release;
  out.map = yuvgpu_detail_gst_map;
  g_snprintf(out.format, sizeof out.format, "gst:%s", GST_VIDEO_INFO_NAME(&info));
#if GST_CHECK_VERSION(1, 24, 0)
  GstVideoInfoDmaDrm drm;
  if (gst_video_is_dma_drm_caps(caps) && gst_video_info_dma_drm_from_caps(&drm, caps)) {
    gst_video_info_dma_drm_to_video_info(&drm, &held->info);
    out.drm_fourcc = drm.drm_fourcc;
    out.modifier = drm.drm_modifier;
    out.format[0] = 0;
    out.map = NULL;
  }
#endif
  /* GStreamer ignores the chroma site of caps that are DMA_DRM, and in 1.22 of those that have no colorimetry. */
  const char* site = gst_structure_get_string(gst_caps_get_structure(caps, 0), "chroma-site");
  if (out.drm_fourcc != 0) held->info.chroma_site = GST_VIDEO_CHROMA_SITE_UNKNOWN;
#if GST_CHECK_VERSION(1, 20, 0)
  if (site) held->info.chroma_site = gst_video_chroma_site_from_string(site);
#else
  if (site) held->info.chroma_site = gst_video_chroma_from_string(site);
#endif

  const GstVideoMeta* meta = gst_buffer_get_video_meta(buffer);
  /* The caps of DMA_DRM name no tiled format, but a meta that does counts its strides in tiles. */
  if (out.drm_fourcc != 0 && meta && GST_VIDEO_FORMAT_INFO_IS_TILED(gst_video_format_get_info(meta->format)))
    held->info.finfo = gst_video_format_get_info(meta->format);
  yuvgpu_detail_gst_properties(held, meta, &out);
  yuvgpu_detail_gst_fields(held, &out);
  yuvgpu_detail_gst_metadata(caps, buffer, &out);
  out.orientation = yuvgpu_detail_gst_sample_orientation(sample, sink);
  yuvgpu_detail_gst_dmabufs(held, meta, &out);
  if (meta) yuvgpu_detail_gst_check_strides(meta, &out);
  return out;
}

static inline GstPadProbeReturn yuvgpu_detail_gst_answer(GstPad* pad, GstPadProbeInfo* probe, gpointer unused) {
  GstQuery* query = GST_PAD_PROBE_INFO_QUERY(probe);
  (void)pad;
  (void)unused;
  if (GST_QUERY_TYPE(query) != GST_QUERY_ALLOCATION) return GST_PAD_PROBE_OK;
  gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, NULL);
  gst_query_add_allocation_meta(query, GST_VIDEO_CROP_META_API_TYPE, NULL);
  return GST_PAD_PROBE_HANDLED;
}

/* Has a sink, such as appsink, tell upstream that it takes any strides and crop. Otherwise upstream may copy each
 * frame. */
static inline void yuvgpu_gstreamer_answer_allocation(GstElement* sink) {
  GstPad* pad = gst_element_get_static_pad(sink, "sink");
  if (!pad) return;
  gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, yuvgpu_detail_gst_answer, NULL, NULL);
  gst_object_unref(pad);
}

/* Takes its own reference to the sample's buffer. `sink` is the element that gave the sample, and may be null. Only the
 * sink knows the stream's tags, and so which way is up. */
static inline yuvgpu_status yuvgpu_gstreamer_sink_video(GstSample* sample, GstElement* sink, yuvgpu_video** video) {
  const yuvgpu_video_description description = yuvgpu_detail_gst_describe(sample, sink);
  return yuvgpu_video_create(&description, video);
}

static inline yuvgpu_status yuvgpu_gstreamer_video(GstSample* sample, yuvgpu_video** video) {
  return yuvgpu_gstreamer_sink_video(sample, NULL, video);
}

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
