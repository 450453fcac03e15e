/* Frames from a file that FFmpeg reads, with all that its container and stream state, from C. ffmpeg_file.hpp has the
 * contracts. This header compiles against your own FFmpeg; link its libavformat, libavcodec and libavutil. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <yuvgpu/detail/ffmpeg_rgb.h>
#include <yuvgpu/detail/ffmpeg_track.h>

#ifdef __cplusplus
extern "C" {
#endif

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

/* Its members are not part of the API. */
typedef struct yuvgpu_ffmpeg_file {
  AVFormatContext* format;
  yuvgpu_detail_av_track** tracks; /* For each stream. Null unless it is video. */
  unsigned track_count;
  int is_still_image_format;
  int warnings, warnings_taken;
} yuvgpu_ffmpeg_file;

/* A stream that appears only later gets its track then. Null if memory ran out. */
static inline yuvgpu_detail_av_track* yuvgpu_detail_av_track_of(yuvgpu_ffmpeg_file* file, const AVStream* stream) {
  const unsigned index = (unsigned)stream->index;
  if (index >= file->track_count) {
    void* longer = av_realloc_array((void*)file->tracks, index + 1, sizeof(yuvgpu_detail_av_track*));
    if (!longer) return NULL;
    file->tracks = (yuvgpu_detail_av_track**)longer;
    while (file->track_count <= index) file->tracks[file->track_count++] = NULL;
  }
  if (file->tracks[index]) return file->tracks[index];
  yuvgpu_detail_av_track* track = (yuvgpu_detail_av_track*)av_mallocz(sizeof *track);
  if (!track) return NULL;
  track->matrix = track->primaries = track->transfer = AVCOL_SPC_UNSPECIFIED;
  return file->tracks[index] = track;
}

static inline int yuvgpu_detail_av_read_at(void* input, int64_t position, uint8_t* bytes, int count) {
  AVIOContext* context = (AVIOContext*)input;
  return avio_seek(context, position, SEEK_SET) == position && avio_read(context, bytes, count) == count;
}

/* `index` counts only the video streams. Returns 0 if the header cannot be read. */
static inline int yuvgpu_detail_av_read_header(AVFormatContext* format, const AVStream* stream, int index,
                                               yuvgpu_detail_track_header* header) {
  const int is_mp4 = strncmp(format->iformat->name, "mov,", 4) == 0;
  if (!is_mp4 && strncmp(format->iformat->name, "matroska", 8) != 0) return 1;
  const int64_t position = avio_tell(format->pb);
  /* Of a pipe, only what FFmpeg has already read may be read again. */
  const int64_t size = format->pb->seekable & AVIO_SEEKABLE_NORMAL ? avio_size(format->pb) : -1;
  const int64_t length = size > 0 ? size : position;
  yuvgpu_detail_reader reader = {format->pb, yuvgpu_detail_av_read_at, yuvgpu_detail_most_reads, 0};
  if (is_mp4) {
    yuvgpu_detail_read_mp4_track(&reader, length, (uint32_t)stream->id, header);
  } else {
    yuvgpu_detail_read_matroska_track(&reader, length, index, header);
  }
  avio_seek(format->pb, position, SEEK_SET);
  if (reader.has_failed) memset(header, 0, sizeof *header);
  return !reader.has_failed;
}

/* Takes FFmpeg's crop where it has one. Returns 0 if the file may have a crop that cannot be read. */
static inline int yuvgpu_detail_av_read_crop(AVFormatContext* format, const AVStream* stream, int index,
                                             yuvgpu_detail_track_header* header) {
#if LIBAVFORMAT_VERSION_INT >= AV_VERSION_INT(61, 7, 100)
  yuvgpu_detail_track_header ours = {0, 0, 0, 0, 0, 0, 0};
  if (strncmp(format->iformat->name, "matroska", 8) == 0) yuvgpu_detail_av_read_header(format, stream, index, &ours);
  header->is_interlaced = ours.is_interlaced;
  header->content_peak = ours.content_peak;
  const uint8_t* sides = (const uint8_t*)yuvgpu_detail_av_stream_data(stream, AV_PKT_DATA_FRAME_CROPPING, 16);
  int32_t* const members[4] = {&header->top, &header->bottom, &header->left, &header->right};
  for (int i = 0; sides && i < 16; ++i) *members[i / 4] |= (int32_t)((uint32_t)sides[i] << 8 * (i % 4));
  return 1;
#else
  return yuvgpu_detail_av_read_header(format, stream, index, header);
#endif
}

static inline void yuvgpu_ffmpeg_file_destroy(yuvgpu_ffmpeg_file* file) {
  if (!file) return;
  for (unsigned i = 0; i < file->track_count; ++i) av_free(file->tracks[i]);
  av_free((void*)file->tracks);
  av_free(file);
}

/* Call it after avformat_open_input(), and before avformat_find_stream_info(). Null if memory ran out. */
static inline yuvgpu_ffmpeg_file* yuvgpu_ffmpeg_file_create(AVFormatContext* format) {
  yuvgpu_ffmpeg_file* file = (yuvgpu_ffmpeg_file*)av_mallocz(sizeof *file);
  if (!file) return NULL;
  const AVDictionaryEntry* brands = av_dict_get(format->metadata, "compatible_brands", NULL, 0);
  file->format = format;
  file->is_still_image_format = brands && (strstr(brands->value, "mif1") || strstr(brands->value, "msf1"));
  int videos = 0;
  for (unsigned i = 0; i < format->nb_streams; ++i) {
    const AVStream* stream = format->streams[i];
    if (stream->codecpar->codec_type != AVMEDIA_TYPE_VIDEO || stream->disposition & AV_DISPOSITION_ATTACHED_PIC)
      continue;
    yuvgpu_detail_av_track* track = yuvgpu_detail_av_track_of(file, stream);
    if (!track) {
      yuvgpu_ffmpeg_file_destroy(file);
      return NULL;
    }
    yuvgpu_detail_av_start_track(track, stream);
    if (!yuvgpu_detail_av_read_crop(format, stream, videos++, &track->header))
      file->warnings |= yuvgpu_detail_crop_is_unread;
  }
  return file;
}

/* Whether the second stream looks like the alpha of the first. */
static inline int yuvgpu_detail_av_is_alpha_of(const AVStream* colour, const AVStream* other) {
  const AVPixFmtDescriptor* format = av_pix_fmt_desc_get((enum AVPixelFormat)colour->codecpar->format);
  const AVPixFmtDescriptor* other_format = av_pix_fmt_desc_get((enum AVPixelFormat)other->codecpar->format);
  if (colour->codecpar->codec_type != AVMEDIA_TYPE_VIDEO || other->codecpar->codec_type != AVMEDIA_TYPE_VIDEO) return 0;
  return format && other_format && format->nb_components == 3 && other_format->nb_components == 1 &&
         colour->codecpar->width == other->codecpar->width && colour->codecpar->height == other->codecpar->height &&
         colour->nb_frames == other->nb_frames;
}

/* Null if the file has no video. */
static inline AVStream* yuvgpu_ffmpeg_file_best_stream(yuvgpu_ffmpeg_file* file) {
  AVStream** const streams = file->format->streams;
  const int index = av_find_best_stream(file->format, AVMEDIA_TYPE_VIDEO, -1, -1, NULL, 0);
  if (index < 0 || streams[index]->disposition & AV_DISPOSITION_ATTACHED_PIC) return NULL;
  AVStream* best = streams[index];
  for (unsigned i = 0; i < file->format->nb_streams; ++i) {
    const int is_its_colour = yuvgpu_detail_av_is_alpha_of(streams[i], best);
    if (is_its_colour || yuvgpu_detail_av_is_alpha_of(best, streams[i])) file->warnings |= yuvgpu_detail_alpha_is_lost;
    if (is_its_colour) best = streams[i];
  }
  return best;
}

/* Null if this FFmpeg has none. */
static inline const AVCodec* yuvgpu_ffmpeg_file_decoder(yuvgpu_ffmpeg_file* file, const AVStream* stream) {
  const yuvgpu_detail_av_track* track = yuvgpu_detail_av_track_of(file, stream);
  const enum AVCodecID id = stream->codecpar->codec_id;
  const AVCodec* with_alpha = NULL;
  /* FFmpeg's own decoders ignore the alpha that WebM stores beside each frame. */
  if (track && track->has_alpha && id == AV_CODEC_ID_VP8) with_alpha = avcodec_find_decoder_by_name("libvpx");
  if (track && track->has_alpha && id == AV_CODEC_ID_VP9) with_alpha = avcodec_find_decoder_by_name("libvpx-vp9");
  return with_alpha ? with_alpha : avcodec_find_decoder(id);
}

static inline void yuvgpu_ffmpeg_file_add_packet(yuvgpu_ffmpeg_file* file, const AVPacket* packet) {
  if (!packet || (unsigned)packet->stream_index >= file->format->nb_streams) return;
  const AVStream* stream = file->format->streams[packet->stream_index];
  if (stream->codecpar->codec_type != AVMEDIA_TYPE_VIDEO) return;
  yuvgpu_detail_av_track* track = yuvgpu_detail_av_track_of(file, stream);
  if (track) yuvgpu_detail_av_add_packet(track, stream, packet);
}

static inline void yuvgpu_detail_av_add_profile(const AVStream* stream, yuvgpu_video_description* out) {
  const AVFrame* frame = ((const yuvgpu_detail_av*)out->source)->frame;
  const AVFrameSideData* own = av_frame_get_side_data(frame, AV_FRAME_DATA_ICC_PROFILE);
  const AVPacketSideData* of_stream = yuvgpu_detail_av_stream_side(stream, AV_PKT_DATA_ICC_PROFILE);
  if (own) {
    out->icc_profile = own->data;
    out->icc_profile_size = (size_t)own->size;
  } else if (of_stream) {
    out->icc_profile = of_stream->data;
    out->icc_profile_size = (size_t)of_stream->size;
  }
}

/* Still images and some older codecs are BT.601 at any size. */
static inline void yuvgpu_detail_av_add_defaults(const yuvgpu_ffmpeg_file* file, enum AVCodecID codec,
                                                 yuvgpu_video_description* out) {
  const int is_old_codec = codec == AV_CODEC_ID_MPEG1VIDEO || codec == AV_CODEC_ID_H263 || codec == AV_CODEC_ID_FLV1 ||
                           codec == AV_CODEC_ID_THEORA || codec == AV_CODEC_ID_VP6F || codec == AV_CODEC_ID_VP6A;
  if (out->matrix != AVCOL_SPC_UNSPECIFIED || !(is_old_codec || file->is_still_image_format)) return;
  out->matrix = AVCOL_SPC_SMPTE170M;
  out->assumed |= YUVGPU_PROPERTY_MATRIX;
}

static inline int yuvgpu_detail_av_is_photograph(const AVFormatContext* format) {
  const AVDictionaryEntry* brands = av_dict_get(format->metadata, "compatible_brands", NULL, 0);
  return brands && (strstr(brands->value, "mif1") || strstr(brands->value, "msf1"));
}

/* The warnings about a description that is complete. */
static inline int yuvgpu_detail_av_doubts(const yuvgpu_detail_av_track* track, const AVFrame* frame,
                                          const AVStream* stream, const yuvgpu_video_description* out) {
  const AVPixFmtDescriptor* format = av_pix_fmt_desc_get(yuvgpu_detail_av_format(frame));
  const int32_t* turn =
      (const int32_t*)yuvgpu_detail_av_stream_data(stream, AV_PKT_DATA_DISPLAYMATRIX, 9 * sizeof *turn);
  int warnings = 0;
  if (!format) return 0;
  const int is_rgb = (format->flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0;
  const int can_be_rgb =
      format->log2_chroma_w == 0 && format->log2_chroma_h == 0 && out->primaries != AVCOL_PRI_RESERVED0;
  const int is_impossible = out->matrix == AVCOL_SPC_RESERVED || (out->matrix == AVCOL_SPC_RGB && !can_be_rgb);
  if (is_impossible && format->nb_components >= 3) warnings |= yuvgpu_detail_matrix_is_impossible;
  if (is_rgb && frame->color_range == AVCOL_RANGE_MPEG) warnings |= yuvgpu_detail_rgb_is_limited;
  if (track->has_alpha && !(format->flags & AV_PIX_FMT_FLAG_ALPHA)) warnings |= yuvgpu_detail_alpha_is_lost;
  /* 1 is 65536 in a display matrix, so this is about a degree. */
  if (turn && turn[0] / 1024 != 0 && turn[1] / 1024 != 0) warnings |= yuvgpu_detail_turn_is_oblique;
  return warnings;
}

static inline yuvgpu_video_description yuvgpu_detail_av_describe_in_file(yuvgpu_ffmpeg_file* file, const AVFrame* frame,
                                                                         const AVStream* stream) {
  if (!frame || !stream) return yuvgpu_detail_av_describe(frame);
  yuvgpu_detail_av_track* track = yuvgpu_detail_av_track_of(file, stream);
  const int is_packed_rgb = yuvgpu_detail_av_is_packed_rgb(frame);
  AVFrame* planes = is_packed_rgb ? yuvgpu_detail_av_rgb_planes(frame) : NULL;
  yuvgpu_video_description out = yuvgpu_detail_av_describe(is_packed_rgb ? planes : frame);
  av_frame_free(&planes);
  if (!track) snprintf(out.problem, sizeof out.problem, "memory ran out");
  if (!track || out.problem[0]) return out;

  const enum AVCodecID codec = stream->codecpar->codec_id;
  file->warnings |= yuvgpu_detail_av_add_colours(track, codec, &out);
  yuvgpu_detail_av_add_messages(track, frame, &out);
  yuvgpu_detail_av_add_stream(stream, &out);
  if (out.content_peak == 0) out.content_peak = track->header.content_peak;
  if (!out.single_field) yuvgpu_detail_av_add_fields(track, codec, frame, &out);
  file->warnings |= yuvgpu_detail_av_add_crop(track, &out);
  yuvgpu_detail_av_add_profile(stream, &out);
  yuvgpu_detail_av_add_defaults(file, codec, &out);
  file->warnings |= yuvgpu_detail_av_doubts(track, frame, stream, &out);
  if (yuvgpu_detail_av_is_photograph(file->format)) file->warnings |= yuvgpu_detail_is_photograph;
  return out;
}

/* Takes its own reference to the frame. */
static inline yuvgpu_status yuvgpu_ffmpeg_file_video(yuvgpu_ffmpeg_file* file, const AVFrame* frame,
                                                     const AVStream* stream, yuvgpu_video** video) {
  const yuvgpu_video_description description = yuvgpu_detail_av_describe_in_file(file, frame, stream);
  return yuvgpu_video_create(&description, video);
}

/* A static text, or null if there is nothing new to warn of. */
static inline const char* yuvgpu_ffmpeg_file_take_warning(yuvgpu_ffmpeg_file* file) {
  static const char* const texts[] = {
      "the container's header cannot be read again, so any crop that it states is not applied",
      "the container states a crop that does not fit the picture, so it is not applied",
      "the container states another matrix than the stream does, and the stream's is used",
      "the container states another range than the stream does, and the stream's is used",
      "the video states a matrix that is reserved, or RGB when it is not, so its matrix is taken as unstated",
      "the video is RGB and states limited range, and is taken as full range, as players take it",
      "the video has alpha in a layer or track that this FFmpeg does not join to the colour, so it is shown opaque",
      "the container states a rotation that is not a right angle, and the nearest one is used",
      "FFmpeg may pass over the grid, rotation, mirror, crop, alpha and ICC profile of an AVIF or HEIF image"};
  for (size_t i = 0; i < sizeof texts / sizeof *texts; ++i) {
    const int bit = 1 << i;
    if (!(file->warnings & ~file->warnings_taken & bit)) continue;
    file->warnings_taken |= bit;
    return texts[i];
  }
  return NULL;
}

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
