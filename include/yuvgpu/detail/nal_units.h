/* Reads from a packet of H.264 or HEVC what FFmpeg's decoders forget or do not pass on. It is not part of the API. It
 * allocates nothing, and ignores what is malformed. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct yuvgpu_detail_nal_facts {
  int pictures;          /* How many frames or fields start in it. */
  int is_idr;            /* Nothing after it refers to anything before it. */
  int is_random_access;  /* It and all that is shown after it can be decoded from here. */
  int is_splice;         /* HEVC drops some of the pictures around it. */
  int has_sequence_set;  /* It has an SPS. */
  int has_parameter_set; /* It has an SPS or a PPS. */
  int has_alpha_layer;
  int states_orientation; /* It has such a message, which may only cancel an earlier one. */
  int orientation;        /* From 1 to 8, as in EXIF, or 0 for none. */
  int orientation_persists;
  double content_peak, mastering_peak; /* In nits. 0 if it is not stated. */
} yuvgpu_detail_nal_facts;

/* The bytes of a NAL unit, less the 3 that follows each two zeros. */
typedef struct yuvgpu_detail_nal_bytes {
  const uint8_t* next;
  const uint8_t* end;
  int zeros;
} yuvgpu_detail_nal_bytes;

/* 0 past the end. */
static inline unsigned yuvgpu_detail_next_nal_byte(yuvgpu_detail_nal_bytes* bytes) {
  if (bytes->next != bytes->end && bytes->zeros >= 2 && *bytes->next == 3) {
    ++bytes->next;
    bytes->zeros = 0;
  }
  if (bytes->next == bytes->end) return 0;
  bytes->zeros = *bytes->next == 0 ? bytes->zeros + 1 : 0;
  return *bytes->next++;
}

/* A message's type or size, which is a sum of bytes. */
static inline size_t yuvgpu_detail_next_sei_number(yuvgpu_detail_nal_bytes* bytes) {
  size_t sum = 0;
  unsigned byte = 255;
  while (byte == 255) sum += byte = yuvgpu_detail_next_nal_byte(bytes);
  return sum;
}

static inline uint32_t yuvgpu_detail_big_endian(const uint8_t* bytes, int count) {
  uint32_t value = 0;
  for (int i = 0; i < count; ++i) value = value << 8 | bytes[i];
  return value;
}

/* The bits are: cancel, flip left to right, flip top to bottom, 16 of an anticlockwise turn that follows the flips, and
 * then HEVC's flag for persistence or H.264's period. That period is 0 if its first bit is 1. */
static inline void yuvgpu_detail_read_orientation(uint32_t bits, int is_hevc, yuvgpu_detail_nal_facts* facts) {
  static const int exif_numbers[2][4] = {{1, 8, 3, 6}, {2, 5, 4, 7}};
  const uint32_t flips_across = bits >> 30 & 1;
  const uint32_t flips_down = bits >> 29 & 1;
  const uint32_t nearest_quarter = ((bits >> 13 & 0xffff) + 0x2000) >> 14;
  const uint32_t last_bit = bits >> 12 & 1;
  facts->states_orientation = 1;
  /* A flip from top to bottom is one from left to right and a half turn. */
  facts->orientation = bits >> 31 ? 0 : exif_numbers[flips_across ^ flips_down][(nearest_quarter + 2 * flips_down) % 4];
  facts->orientation_persists = is_hevc ? last_bit == 1 : last_bit == 0;
}

static inline void yuvgpu_detail_read_sei(yuvgpu_detail_nal_bytes bytes, int is_hevc, yuvgpu_detail_nal_facts* facts) {
  enum { recovery_point = 6, orientation = 47, mastering_display = 137, light_level = 144, alpha_channel = 165 };
  while (bytes.end - bytes.next > 2) {
    const size_t type = yuvgpu_detail_next_sei_number(&bytes);
    const size_t size = yuvgpu_detail_next_sei_number(&bytes);
    uint8_t payload[24] = {0};
    if (size > (size_t)(bytes.end - bytes.next)) return;
    for (size_t i = 0; i < size; ++i) {
      const unsigned byte = yuvgpu_detail_next_nal_byte(&bytes);
      if (i < sizeof payload) payload[i] = (uint8_t)byte;
    }
    if (type == orientation && size > 0)
      yuvgpu_detail_read_orientation(yuvgpu_detail_big_endian(payload, 4), is_hevc, facts);
    /* Its first bit is 1 if no frames pass before the pictures are right. */
    if (type == recovery_point && !is_hevc && payload[0] >> 7) facts->is_random_access = 1;
    if (type == mastering_display) facts->mastering_peak = yuvgpu_detail_big_endian(payload + 16, 4) / 10000.0;
    if (type == light_level) facts->content_peak = yuvgpu_detail_big_endian(payload, 2);
    if (type == alpha_channel && is_hevc) facts->has_alpha_layer = 1;
  }
}

/* In both codecs, a picture's first slice starts with a 1. */
static inline void yuvgpu_detail_read_h264_unit(const uint8_t* unit, const uint8_t* end,
                                                yuvgpu_detail_nal_facts* facts) {
  enum { slice = 1, idr_slice = 5, sei = 6, sps = 7, pps = 8 };
  const int type = unit[0] & 31;
  const yuvgpu_detail_nal_bytes body = {unit + 1, end, 0};
  if (type == slice || type == idr_slice) facts->pictures += unit[1] >> 7;
  if (type == idr_slice) facts->is_idr = facts->is_random_access = 1;
  if (type == sps) facts->has_sequence_set = 1;
  if (type == sps || type == pps) facts->has_parameter_set = 1;
  if (type == sei) yuvgpu_detail_read_sei(body, 0, facts);
}

static inline void yuvgpu_detail_read_hevc_unit(const uint8_t* unit, const uint8_t* end,
                                                yuvgpu_detail_nal_facts* facts) {
  enum {
    first_bla = 16,
    first_idr = 19,
    cra = 21,
    sps = 33,
    pps = 34,
    end_of_sequence = 36,
    end_of_stream = 37,
    sei = 39
  };
  const int type = unit[0] >> 1 & 63;
  const int layer = (unit[0] & 1) << 5 | unit[1] >> 3;
  const yuvgpu_detail_nal_bytes body = {unit + 2, end, 0};
  if (layer != 0) return;
  if (type <= cra && end - unit > 2) facts->pictures += unit[2] >> 7;
  if (type >= first_bla && type <= cra) facts->is_random_access = 1;
  if (type >= first_idr && type < cra) facts->is_idr = 1;
  if ((type >= first_bla && type < first_idr) || type == end_of_sequence || type == end_of_stream) facts->is_splice = 1;
  if (type == sps) facts->has_sequence_set = 1;
  if (type == sps || type == pps) facts->has_parameter_set = 1;
  if (type == sei) yuvgpu_detail_read_sei(body, 1, facts);
}

static inline void yuvgpu_detail_read_nal_unit(const uint8_t* unit, const uint8_t* end, int is_hevc,
                                               yuvgpu_detail_nal_facts* facts) {
  if (end - unit < 2) return;
  if (is_hevc) {
    yuvgpu_detail_read_hevc_unit(unit, end, facts);
  } else {
    yuvgpu_detail_read_h264_unit(unit, end, facts);
  }
}

/* Just after the next 0, 0, 1. Null if there is none. */
static inline const uint8_t* yuvgpu_detail_after_start_code(const uint8_t* from, const uint8_t* end) {
  while (end - from >= 3) {
    const uint8_t* one = (const uint8_t*)memchr(from + 2, 1, (size_t)(end - from - 2));
    if (!one) break;
    if (one[-1] == 0 && one[-2] == 0) return one + 1;
    from = one - 1;
  }
  return NULL;
}

/* Each unit comes after a length of `length_bytes`, or if that is 0, after a start code. */
static inline void yuvgpu_detail_read_nal_units(const uint8_t* bytes, size_t size, int length_bytes, int is_hevc,
                                                yuvgpu_detail_nal_facts* facts) {
  if (size == 0) return;
  const uint8_t* const end = bytes + size;
  if (length_bytes == 0) {
    for (const uint8_t* unit = yuvgpu_detail_after_start_code(bytes, end); unit;) {
      const uint8_t* const next = yuvgpu_detail_after_start_code(unit, end);
      yuvgpu_detail_read_nal_unit(unit, next ? next - 3 : end, is_hevc, facts);
      unit = next;
    }
    return;
  }
  while (end - bytes > length_bytes) {
    const size_t length = yuvgpu_detail_big_endian(bytes, length_bytes);
    bytes += length_bytes;
    if (length > (size_t)(end - bytes)) return;
    yuvgpu_detail_read_nal_unit(bytes, bytes + length, is_hevc, facts);
    bytes += length;
  }
}

/* Reads a stream's extradata, which is avcC, hvcC or units with start codes. Returns the `length_bytes` of its packets.
 */
static inline int yuvgpu_detail_read_nal_setup(const uint8_t* bytes, size_t size, int is_hevc,
                                               yuvgpu_detail_nal_facts* facts) {
  enum { avcc_length_byte = 4, hvcc_length_byte = 21, hvcc_arrays = 23 };
  const int has_start_codes = size < 7 || yuvgpu_detail_big_endian(bytes, 3) <= 1;
  if (has_start_codes) {
    yuvgpu_detail_read_nal_units(bytes, size, 0, is_hevc, facts);
    return 0;
  }
  if (!is_hevc) return (bytes[avcc_length_byte] & 3) + 1;
  if (size < hvcc_arrays) return 0;
  /* Each array is a type, a count, and that many units with their lengths. */
  for (size_t at = hvcc_arrays; size - at >= 3;) {
    uint32_t units = yuvgpu_detail_big_endian(bytes + at + 1, 2);
    for (at += 3; units > 0 && size - at >= 2; --units) {
      const size_t stated = 2 + (size_t)yuvgpu_detail_big_endian(bytes + at, 2);
      const size_t length = stated < size - at ? stated : size - at;
      yuvgpu_detail_read_nal_units(bytes + at, length, 2, 1, facts);
      at += length;
    }
  }
  return (bytes[hvcc_length_byte] & 3) + 1;
}
/* NOLINTEND(modernize-*) */
