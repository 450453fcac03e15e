/* Reads what FFmpeg passes over in the header of an MP4's or a Matroska file's video track: above all, FFmpeg 5 its
 * crop. It is not part of the API. It allocates nothing, reads nothing but headers, and gives up after a fixed number
 * of reads. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <stdint.h>
#include <string.h>

typedef struct yuvgpu_detail_reader {
  void* file;
  int (*read_at)(void* file, int64_t position, uint8_t* bytes, int count); /* Not 0 if all of them were read. */
  int reads_left;
  int has_failed;
} yuvgpu_detail_reader;

enum { yuvgpu_detail_most_reads = 20000 };

typedef struct yuvgpu_detail_track_header {
  int32_t left, top, right, bottom; /* The pixels to leave out on each side. */
  int32_t has_display_size;         /* Matroska states the shape of the cropped picture. */
  /* No release of FFmpeg passes these on from Matroska, unless it has a field order, or an average light level. */
  int32_t is_interlaced;
  int32_t content_peak;
} yuvgpu_detail_track_header;

/* The bytes inside a box of MP4 or an element of Matroska. */
typedef struct yuvgpu_detail_extent {
  int64_t start, end;
} yuvgpu_detail_extent;

/* A big-endian number of up to 8 bytes. It is 0 after any failure. */
static inline uint64_t yuvgpu_detail_number_at(yuvgpu_detail_reader* reader, int64_t position, int count) {
  uint8_t bytes[8];
  uint64_t value = 0;
  if (reader->has_failed || reader->reads_left-- <= 0 || !reader->read_at(reader->file, position, bytes, count)) {
    reader->has_failed = 1;
    return 0;
  }
  for (int i = 0; i < count; ++i) value = value << 8 | bytes[i];
  return value;
}

static inline uint32_t yuvgpu_detail_box_type(const char name[4]) {
  return (uint32_t)name[0] << 24 | (uint32_t)name[1] << 16 | (uint32_t)name[2] << 8 | (uint32_t)name[3];
}

/* Takes boxes off the front of `rest` until one has this name, or with a null name, takes the first. */
static inline int yuvgpu_detail_next_box(yuvgpu_detail_reader* reader, yuvgpu_detail_extent* rest, const char* name,
                                         yuvgpu_detail_extent* found) {
  while (rest->end - rest->start >= 8) {
    const uint64_t room = (uint64_t)(rest->end - rest->start);
    const uint64_t header = yuvgpu_detail_number_at(reader, rest->start, 8);
    const int has_long_size = header >> 32 == 1;
    const uint64_t header_bytes = has_long_size ? 16 : 8;
    uint64_t size = has_long_size ? yuvgpu_detail_number_at(reader, rest->start + 8, 8) : header >> 32;
    if (size == 0 || size > room) size = room;
    if (reader->has_failed || size < header_bytes) return 0;
    found->start = rest->start + (int64_t)header_bytes;
    found->end = rest->start = rest->start + (int64_t)size;
    if (!name || (uint32_t)header == yuvgpu_detail_box_type(name)) return 1;
  }
  return 0;
}

/* Narrows `box` to its first child of this name, after passing over `skipped` bytes of its own. */
static inline int yuvgpu_detail_enter_box(yuvgpu_detail_reader* reader, yuvgpu_detail_extent* box, int64_t skipped,
                                          const char* name) {
  yuvgpu_detail_extent rest = *box;
  if (rest.end - rest.start < skipped) return 0;
  rest.start += skipped;
  return yuvgpu_detail_next_box(reader, &rest, name, box);
}

/* A clean aperture gives each side's length, and how far its middle is from the picture's, as fractions. */
static inline void yuvgpu_detail_aperture_side(yuvgpu_detail_reader* reader, int64_t fractions, double whole,
                                               int32_t* before, int32_t* after) {
  const uint64_t length = yuvgpu_detail_number_at(reader, fractions, 8);
  const uint64_t offset = yuvgpu_detail_number_at(reader, fractions + 16, 8);
  if ((uint32_t)length == 0 || (uint32_t)offset == 0) return;
  const double kept = (double)(length >> 32) / (uint32_t)length;
  const double first = (whole - kept) / 2 + (double)(int32_t)(uint32_t)(offset >> 32) / (uint32_t)offset;
  const double last = first + kept - 1;
  if (kept < 1 || first <= -1 || last >= whole) {
    *before = -1; /* It does not fit, as the caller will find. */
    return;
  }
  *before = (int32_t)first;
  *after = (int32_t)whole - 1 - (int32_t)last;
}

static inline void yuvgpu_detail_read_mp4_track(yuvgpu_detail_reader* reader, int64_t length, uint32_t track_id,
                                                yuvgpu_detail_track_header* out) {
  enum { stsd_header_bytes = 8, size_offset = 24, sample_entry_bytes = 78, clap_bytes = 32 };
  yuvgpu_detail_extent movie = {0, length};
  yuvgpu_detail_extent box;
  if (!yuvgpu_detail_enter_box(reader, &movie, 0, "moov")) return;
  while (yuvgpu_detail_next_box(reader, &movie, "trak", &box)) {
    yuvgpu_detail_extent header = box;
    if (!yuvgpu_detail_enter_box(reader, &header, 0, "tkhd") || header.end - header.start < 24) continue;
    const int has_long_times = yuvgpu_detail_number_at(reader, header.start, 1) == 1;
    if (yuvgpu_detail_number_at(reader, header.start + (has_long_times ? 20 : 12), 4) != track_id) continue;

    const char* const path[] = {"mdia", "minf", "stbl", "stsd"};
    for (int i = 0; i < 4; ++i) {
      if (!yuvgpu_detail_enter_box(reader, &box, 0, path[i])) return;
    }
    if (!yuvgpu_detail_enter_box(reader, &box, stsd_header_bytes, NULL)) return;
    const int64_t entry = box.start;
    if (!yuvgpu_detail_enter_box(reader, &box, sample_entry_bytes, "clap") || box.end - box.start < clap_bytes) return;
    const uint64_t size = yuvgpu_detail_number_at(reader, entry + size_offset, 4);
    yuvgpu_detail_aperture_side(reader, box.start, (double)(size >> 16), &out->left, &out->right);
    yuvgpu_detail_aperture_side(reader, box.start + 8, (double)(size & 0xffff), &out->top, &out->bottom);
    return;
  }
}

/* Takes a number of Matroska's off the front of `rest`. Its leading zeros count its further bytes, and a 1 ends them,
 * which is part of an ID but not of a size. */
static inline uint64_t yuvgpu_detail_next_ebml_number(yuvgpu_detail_reader* reader, yuvgpu_detail_extent* rest,
                                                      int is_size) {
  const uint64_t first = yuvgpu_detail_number_at(reader, rest->start, 1);
  int count = 1;
  while (count <= 8 && first >> (8 - count) == 0) ++count;
  if (count > 8 || count > rest->end - rest->start) {
    rest->start = rest->end;
    return 0;
  }
  const uint64_t value = yuvgpu_detail_number_at(reader, rest->start, count);
  const uint64_t marker = (uint64_t)1 << (7 * count);
  rest->start += count;
  if (!is_size) return value;
  const int is_unknown = value == 2 * marker - 1;
  return is_unknown ? UINT64_MAX : value & (marker - 1);
}

/* Takes elements off the front of `rest` until one has this ID. */
static inline int yuvgpu_detail_next_element(yuvgpu_detail_reader* reader, yuvgpu_detail_extent* rest, uint32_t id,
                                             yuvgpu_detail_extent* found) {
  while (rest->end - rest->start >= 2 && !reader->has_failed) {
    const uint64_t its_id = yuvgpu_detail_next_ebml_number(reader, rest, 0);
    if (rest->start == rest->end) return 0;
    const uint64_t size = yuvgpu_detail_next_ebml_number(reader, rest, 1);
    found->start = rest->start;
    found->end = rest->start = size > (uint64_t)(rest->end - rest->start) ? rest->end : rest->start + (int64_t)size;
    if (its_id == id) return 1;
  }
  return 0;
}

/* The value of a child that is a whole number, or 0 if there is none. */
static inline uint64_t yuvgpu_detail_element_number(yuvgpu_detail_reader* reader, yuvgpu_detail_extent parent,
                                                    uint32_t id) {
  yuvgpu_detail_extent child;
  if (!yuvgpu_detail_next_element(reader, &parent, id, &child)) return 0;
  const int64_t count = child.end - child.start;
  return count >= 1 && count <= 8 ? yuvgpu_detail_number_at(reader, child.start, (int)count) : 0;
}

/* The same, but at most INT32_MAX. */
static inline int32_t yuvgpu_detail_element_value(yuvgpu_detail_reader* reader, yuvgpu_detail_extent parent,
                                                  uint32_t id) {
  const uint64_t value = yuvgpu_detail_element_number(reader, parent, id);
  return value > INT32_MAX ? INT32_MAX : (int32_t)value;
}

/* An editor may have moved the tracks to the end of a long file. The list at the segment's start then says where. */
static inline int yuvgpu_detail_find_tracks(yuvgpu_detail_reader* reader, yuvgpu_detail_extent segment,
                                            yuvgpu_detail_extent* tracks) {
  enum { tracks_id = 0x1654ae6b, list_id = 0x114d9b74, entry_id = 0x4dbb, target_id = 0x53ab, position_id = 0x53ac };
  yuvgpu_detail_extent rest = segment;
  yuvgpu_detail_extent list = {0, 0};
  yuvgpu_detail_extent entry;
  if (segment.end - segment.start >= 4 && yuvgpu_detail_number_at(reader, segment.start, 4) == list_id)
    yuvgpu_detail_next_element(reader, &rest, list_id, &list);
  while (yuvgpu_detail_next_element(reader, &list, entry_id, &entry)) {
    if (yuvgpu_detail_element_number(reader, entry, target_id) != tracks_id) continue;
    const uint64_t position = yuvgpu_detail_element_number(reader, entry, position_id);
    if (position >= (uint64_t)(segment.end - segment.start - 4)) continue;
    const int64_t start = segment.start + (int64_t)position;
    if (yuvgpu_detail_number_at(reader, start, 4) == tracks_id) rest.start = start;
  }
  return yuvgpu_detail_next_element(reader, &rest, tracks_id, tracks);
}

/* `index` counts only the video tracks, from 0. */
static inline void yuvgpu_detail_read_matroska_track(yuvgpu_detail_reader* reader, int64_t length, int index,
                                                     yuvgpu_detail_track_header* out) {
  enum { segment_id = 0x18538067, track_id = 0xae, type_id = 0x83, video_id = 0xe0 };
  enum { bottom_id = 0x54aa, top_id = 0x54bb, left_id = 0x54cc, right_id = 0x54dd };
  enum {
    display_width_id = 0x54b0,
    display_height_id = 0x54ba,
    interlaced_id = 0x9a,
    colour_id = 0x55b0,
    peak_id = 0x55bc,
    video_type = 1
  };
  yuvgpu_detail_extent file = {0, length};
  yuvgpu_detail_extent segment, tracks, track, video, colour;
  if (!yuvgpu_detail_next_element(reader, &file, segment_id, &segment)) return;
  if (!yuvgpu_detail_find_tracks(reader, segment, &tracks)) return;
  while (yuvgpu_detail_next_element(reader, &tracks, track_id, &track)) {
    if (yuvgpu_detail_element_value(reader, track, type_id) != video_type || index-- != 0) continue;
    if (!yuvgpu_detail_next_element(reader, &track, video_id, &video)) return;
    out->left = yuvgpu_detail_element_value(reader, video, left_id);
    out->top = yuvgpu_detail_element_value(reader, video, top_id);
    out->right = yuvgpu_detail_element_value(reader, video, right_id);
    out->bottom = yuvgpu_detail_element_value(reader, video, bottom_id);
    out->is_interlaced = yuvgpu_detail_element_value(reader, video, interlaced_id) == 1;
    out->has_display_size = yuvgpu_detail_element_value(reader, video, display_width_id) != 0 &&
                            yuvgpu_detail_element_value(reader, video, display_height_id) != 0;
    if (yuvgpu_detail_next_element(reader, &video, colour_id, &colour))
      out->content_peak = yuvgpu_detail_element_value(reader, colour, peak_id);
    return;
  }
}
/* NOLINTEND(modernize-*) */
