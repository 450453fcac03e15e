/* What a container states about one video track, and how that is weighed against what each frame states. It is not
 * part of the API. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <yuvgpu/detail/nal_units.h>
#include <yuvgpu/detail/track_header.h>
#include <yuvgpu/yuvgpu_ffmpeg.h>

/* Bits, in the order of the texts in yuvgpu_ffmpeg_file_take_warning(). */
enum {
  yuvgpu_detail_crop_is_unread = 1,
  yuvgpu_detail_crop_does_not_fit = 2,
  yuvgpu_detail_matrices_differ = 4,
  yuvgpu_detail_ranges_differ = 8,
  yuvgpu_detail_matrix_is_impossible = 16,
  yuvgpu_detail_rgb_is_limited = 32,
  yuvgpu_detail_alpha_is_lost = 64,
  yuvgpu_detail_turn_is_oblique = 128,
  yuvgpu_detail_is_photograph = 256
};

/* The messages that hold for the picture in one packet. */
typedef struct yuvgpu_detail_av_messages {
  int64_t pts;
  int orientation;
  double content_peak, mastering_peak;
} yuvgpu_detail_av_messages;

/* More than any decoder holds back. */
enum { yuvgpu_detail_av_remembered_packets = 128 };

typedef struct yuvgpu_detail_av_track {
  /* As the container has them, before a decoder has replaced them with its own. */
  int width, height;
  int matrix, range, primaries, transfer, chroma_location, field_order;
  yuvgpu_detail_track_header header;
  int has_alpha;

  int has_frames;
  int frames_state_fields; /* The first did, so those that are not marked as interlaced are not. */

  int states_orientation;
  yuvgpu_detail_av_messages lasting;
  yuvgpu_detail_av_messages recent[yuvgpu_detail_av_remembered_packets];
  size_t packets;
} yuvgpu_detail_av_track;

static inline void yuvgpu_detail_av_start_track(yuvgpu_detail_av_track* track, const AVStream* stream) {
  const AVCodecParameters* codec = stream->codecpar;
  const AVDictionaryEntry* alpha = av_dict_get(stream->metadata, "alpha_mode", NULL, 0);
  memset(track, 0, sizeof *track);
  track->width = codec->width;
  track->height = codec->height;
  track->matrix = (int)codec->color_space;
  track->range = (int)codec->color_range;
  track->primaries = (int)codec->color_primaries;
  track->transfer = (int)codec->color_trc;
  track->chroma_location = (int)codec->chroma_location;
  track->field_order = (int)codec->field_order;
  /* A copy of such a stream may keep the tag when its codec has changed. */
  const enum AVCodecID id = codec->codec_id;
  const int can_have_alpha = id == AV_CODEC_ID_VP8 || id == AV_CODEC_ID_VP9 || id == AV_CODEC_ID_AV1;
  track->has_alpha = can_have_alpha && alpha && strcmp(alpha->value, "0") != 0;
}

/* All zeros unless the stream is H.264 or HEVC. */
static inline yuvgpu_detail_nal_facts yuvgpu_detail_av_nal_facts(const AVStream* stream, const AVPacket* packet) {
  const AVCodecParameters* codec = stream->codecpar;
  const int is_hevc = codec->codec_id == AV_CODEC_ID_HEVC;
  yuvgpu_detail_nal_facts setup, facts;
  memset(&setup, 0, sizeof setup);
  memset(&facts, 0, sizeof facts);
  if (!is_hevc && codec->codec_id != AV_CODEC_ID_H264) return facts;
  const int length_bytes =
      yuvgpu_detail_read_nal_setup(codec->extradata, (size_t)codec->extradata_size, is_hevc, &setup);
  yuvgpu_detail_read_nal_units(packet->data, (size_t)packet->size, length_bytes, is_hevc, &facts);
  facts.has_alpha_layer |= setup.has_alpha_layer;
  return facts;
}

/* An orientation lasts until the next IDR picture, and a peak until another is stated. */
static inline void yuvgpu_detail_av_add_packet(yuvgpu_detail_av_track* track, const AVStream* stream,
                                               const AVPacket* packet) {
  const yuvgpu_detail_nal_facts facts = yuvgpu_detail_av_nal_facts(stream, packet);
  track->has_alpha |= facts.has_alpha_layer;
  track->states_orientation |= facts.states_orientation;
  if (facts.is_idr) track->lasting.orientation = 0;
  if (facts.states_orientation) track->lasting.orientation = facts.orientation;
  if (facts.content_peak > 0 || facts.mastering_peak > 0) {
    track->lasting.content_peak = facts.content_peak;
    track->lasting.mastering_peak = facts.mastering_peak;
  }
  track->lasting.pts = packet->pts;
  track->recent[track->packets++ % yuvgpu_detail_av_remembered_packets] = track->lasting;
  if (facts.states_orientation && !facts.orientation_persists) track->lasting.orientation = 0;
}

static inline void yuvgpu_detail_av_add_messages(const yuvgpu_detail_av_track* track, const AVFrame* frame,
                                                 yuvgpu_video_description* out) {
  const yuvgpu_detail_av_messages* messages = &track->lasting;
  for (size_t age = 1; age <= track->packets && age <= yuvgpu_detail_av_remembered_packets; ++age) {
    const yuvgpu_detail_av_messages* earlier =
        &track->recent[(track->packets - age) % yuvgpu_detail_av_remembered_packets];
    if (earlier->pts != frame->pts) continue;
    messages = earlier;
    break;
  }
  if (track->states_orientation) out->orientation = messages->orientation;
  if (out->content_peak == 0 && out->mastering_peak == 0) {
    out->content_peak = messages->content_peak;
    out->mastering_peak = messages->mastering_peak;
  }
}

static inline int yuvgpu_detail_av_is_bt601(int matrix) {
  return matrix == AVCOL_SPC_BT470BG || matrix == AVCOL_SPC_SMPTE170M;
}

/* What a frame states comes first, but decoders also pass their own defaults off as stated. Returns warnings. */
static inline int yuvgpu_detail_av_add_colours(const yuvgpu_detail_av_track* track, enum AVCodecID codec,
                                               yuvgpu_video_description* out) {
  const int has_fixed_matrix = codec == AV_CODEC_ID_VP8 || codec == AV_CODEC_ID_MJPEG || codec == AV_CODEC_ID_THEORA;
  const int can_state_range =
      codec == AV_CODEC_ID_H264 || codec == AV_CODEC_ID_HEVC || codec == AV_CODEC_ID_VP9 || codec == AV_CODEC_ID_AV1;
  const int frame_has_matrix = out->matrix != AVCOL_SPC_UNSPECIFIED && out->matrix != AVCOL_SPC_RESERVED;
  const int track_has_matrix = track->matrix != AVCOL_SPC_UNSPECIFIED && track->matrix != AVCOL_SPC_RGB;
  const int frame_has_range = out->full_range == 1 || (out->full_range == 0 && can_state_range && frame_has_matrix);
  const int both_are_bt601 = yuvgpu_detail_av_is_bt601(out->matrix) && yuvgpu_detail_av_is_bt601(track->matrix);
  const int frame_may_be_unfilled = out->matrix == AVCOL_SPC_RGB && out->primaries == AVCOL_PRI_RESERVED0;
  int warnings = 0;

  if (track_has_matrix && (!frame_has_matrix || has_fixed_matrix || frame_may_be_unfilled)) {
    out->matrix = track->matrix;
  } else if (track_has_matrix && out->matrix != track->matrix && !both_are_bt601 && out->matrix != AVCOL_SPC_RGB) {
    warnings |= yuvgpu_detail_matrices_differ;
  }
  if (track->range != AVCOL_RANGE_UNSPECIFIED && !frame_has_range) {
    out->full_range = track->range - 1;
  } else if (track->range != AVCOL_RANGE_UNSPECIFIED && out->full_range != track->range - 1 && can_state_range) {
    warnings |= yuvgpu_detail_ranges_differ;
  }
  const int lacks_primaries = out->primaries == AVCOL_PRI_UNSPECIFIED || out->primaries == AVCOL_PRI_RESERVED0;
  const int lacks_transfer = out->transfer == AVCOL_TRC_UNSPECIFIED || out->transfer == AVCOL_TRC_RESERVED0;
  if (lacks_primaries && track->primaries != AVCOL_PRI_UNSPECIFIED) out->primaries = track->primaries;
  if (lacks_transfer && track->transfer != AVCOL_TRC_UNSPECIFIED) out->transfer = track->transfer;
  /* Left is what the decoders of MPEG's codecs say when they are told nothing. */
  const int lacks_siting = out->chroma_location <= AVCHROMA_LOC_LEFT - 1;
  if (lacks_siting && track->chroma_location != AVCHROMA_LOC_UNSPECIFIED)
    out->chroma_location = track->chroma_location - 1;
  return warnings;
}

/* FFmpeg writes TB for woven fields whose top one is the earlier, and reads it so, whatever its header says. */
static inline void yuvgpu_detail_av_add_fields(yuvgpu_detail_av_track* track, enum AVCodecID codec,
                                               const AVFrame* frame, yuvgpu_video_description* out) {
  if (!track->has_frames) track->frames_state_fields = out->interlaced || frame->repeat_pict != 0;
  track->has_frames = 1;
  const int track_has_order = track->field_order != AV_FIELD_UNKNOWN && track->field_order != AV_FIELD_PROGRESSIVE;
  if (!track_has_order && !track->header.is_interlaced) return;
  /* These say that a frame is interlaced, but not in which order. */
  const int lacks_order = codec == AV_CODEC_ID_UTVIDEO || codec == AV_CODEC_ID_MAGICYUV || codec == AV_CODEC_ID_CFHD;
  const int frame_has_order = out->interlaced && !lacks_order;
  const int frame_is_progressive = !out->interlaced && track->frames_state_fields;
  if (frame_has_order || frame_is_progressive) return;
  out->interlaced = 1;
  if (track_has_order)
    out->field_order = track->field_order == AV_FIELD_TT || track->field_order == AV_FIELD_TB ? 1 : 2;
}

/* The container's crop is of the picture that the decoder's own crop leaves. Returns warnings. */
static inline int yuvgpu_detail_av_add_crop(yuvgpu_detail_av_track* track, yuvgpu_video_description* out) {
  const yuvgpu_detail_track_header crop = track->header;
  if ((crop.left | crop.top | crop.right | crop.bottom) == 0) return 0;
  /* For some codecs, FFmpeg leaves the size to the decoder. */
  if (track->width == 0) track->width = out->crop.width;
  if (track->height == 0) track->height = out->crop.height;
  const int64_t width = (int64_t)track->width - crop.left - crop.right;
  const int64_t height = (int64_t)track->height - crop.top - crop.bottom;
  const int is_possible = (crop.left | crop.top | crop.right | crop.bottom) > 0 && width > 0 && height > 0;
  if (!is_possible) return yuvgpu_detail_crop_does_not_fit;

  /* FFmpeg may have worked out the pixel aspect from the shape of the cropped picture and the size of the whole one. */
  const AVRational aspect = {out->pixel_aspect.width, out->pixel_aspect.height};
  AVRational mistake;
  av_reduce(&mistake.num, &mistake.den, width * track->height, height * track->width, INT32_MAX);
  if (aspect.num > 0 && aspect.den > 0 && (crop.has_display_size || av_cmp_q(aspect, mistake) == 0)) {
    const AVRational right = av_div_q(aspect, mistake);
    out->pixel_aspect.width = right.num;
    out->pixel_aspect.height = right.den;
  }

  if (out->crop.width == width && out->crop.height == height) return 0; /* The decoder has the same crop. */
  /* A container may count the decoder's padding, of which there is less than a block. */
  const int is_of_this_frame = out->crop.width <= track->width && track->width - out->crop.width < 64 &&
                               out->crop.height <= track->height && track->height - out->crop.height < 64;
  if (!is_of_this_frame || crop.left + width > out->crop.width || crop.top + height > out->crop.height)
    return yuvgpu_detail_crop_does_not_fit;
  out->crop.x += crop.left;
  out->crop.y += crop.top;
  out->crop.width = (int32_t)width;
  out->crop.height = (int32_t)height;
  return 0;
}
/* NOLINTEND(modernize-*) */
