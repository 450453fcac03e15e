// Fills in the rows that a field lacks, in one plane, a texel at a time. docs/deinterlacing.md gives the method, and
// src/reference/deinterlace.cpp does the same integer arithmetic.
//
// Each sample depends only on its own column, so a plane's bytes or words are all treated alike, whichever component
// they hold. A texel is up to four 32-bit words, and each word holds four 8-bit or two 16-bit samples.
#ifdef VULKAN
#define LOADS_BYTES 1
#define LOADS_EARLIER 1
#endif
#if LOADS_EARLIER && !defined(FETCH_BUFFER)
#define READS_EARLIER_FRAMES
#endif
#include "chroma.glsl"
#include "fetch.glsl"
#include "unpack.glsl"

#define WEIGHT(name, with_successor, without) const int name = FIELD_METHOD == BETWEEN_FIELDS ? with_successor : without;
#include "shared/deinterlace_weights.inc"

int shown_parity() { return field_plane.x; }
int stored_rows() { return field_plane.y; }
int last_column() { return field_plane.z; }
bool has_byte_samples() { return KEEPS_LAYOUT && Y.step == 8; }
int unused_low_bits() { return KEEPS_LAYOUT ? Y.first_bit : 0; }

// Past an edge, the nearest row of the same field repeats.
int stored_row(int row) {
  int last = scaled_size.y - 1;
  row = max(min(max(row, row & 1), last - ((last ^ row) & 1)), 0);
  return SINGLE_FIELD ? min(row >> 1, stored_rows() - 1) : yuvgpu_stored_row(row, stored_rows(), FIELD);
}

// The bytes of a row that one texel of the result is made from.
uvec4 load_bytes(int plane, int column, int row) {
  // These come from Y, which is constant from the start. Mesa unrolls a loop only after the loops inside it.
  int bytes = OF_PLANE(Y.plane, bytes);
  int channel_bytes = OF_PLANE(Y.plane, channel_bytes);
  int texels = STORED_BYTES / bytes;
  uvec4 words = uvec4(0u);
  UNROLL for (int i = 0; i < texels; ++i) {
    Texel texel = fetch_texel(plane, min(column * texels + i, last_column()), row);
#if defined(FETCH_PLAIN) || defined(FETCH_EXTERNAL)
    uvec4 channels = uvec4(ivec4(codes_of_texel(texel, top_code(8 * channel_bytes)) + 0.5));
#else
    uvec4 channels = texel & (0xffffffffu >> (32 - 8 * channel_bytes));
#endif
    UNROLL for (int channel = 0; channel < bytes / channel_bytes; ++channel) {
      int at = i * bytes + channel * channel_bytes;
      words[at >> 2] |= channels[channel] << 8 * (at & 3);
    }
  }
  return words;
}

// Two samples of a format whose samples are not whole bytes or words.
uvec4 load_codes(int plane, int column, int row) {
  Component component = Component(plane, Y.first_bit, Y.step, Y.depth);
  uint word = 0u;
  UNROLL for (int i = 0; i < 2; ++i) word |= uint(fetch_code(component, min(2 * column + i, last_column()), row) + 0.5) << 16 * i;
  return uvec4(word, 0u, 0u, 0u);
}

// `age` is 0 for this frame, and 1 for the one before.
uvec4 load(int age, int column, int row) {
  int plane = Y.plane + PLANES_IN_FRAME * age;
#if defined(VULKAN)
  return KEEPS_LAYOUT ? load_bytes(plane, column, stored_row(row)) : load_codes(plane, column, stored_row(row));
#elif LOADS_BYTES
  return load_bytes(plane, column, stored_row(row));
#else
  return load_codes(plane, column, stored_row(row));
#endif
}

// A word of 16-bit samples gives each of them twice.
ivec4 samples_of(uint word) {
  uvec4 shifts = has_byte_samples() ? uvec4(0u, 8u, 16u, 24u) : uvec4(0u, 16u, 0u, 16u) + uint(unused_low_bits());
  return ivec4(uvec4(word) >> shifts) & ((1 << Y.depth) - 1);
}

uint word_of(ivec4 samples) {
  uvec4 codes = uvec4(clamp(samples, 0, (1 << Y.depth) - 1));
  return has_byte_samples() ? codes.x | codes.y << 8 | codes.z << 16 | codes.w << 24 : (codes.x | codes.y << 16) << unused_low_bits();
}

// The rows around a missing row, by their distance from it.
const int SHOWN = 0;         // -3, -1, 1 and 3 of the field that is shown.
const int SHOWN_BEFORE = 4;  // -1 and 1 of that field, one frame earlier.
const int BEFORE = 6;        // 0, -2, 2, -4 and 4 of the field just before it.
const int OTHER = 11;        // The same of the field just after it. If there is none, 0 of the field a frame before BEFORE.
const int ROWS_AROUND = 16;

ivec2 age_and_distance(int index) {
  if (index < SHOWN_BEFORE) return ivec2(0, 2 * index - 3);
  if (index < BEFORE) return ivec2(SINGLE_FIELD ? 2 : 1, 2 * (index - SHOWN_BEFORE) - 1);
  int n = index - (index < OTHER ? BEFORE : OTHER);
  bool is_in_this_frame = !SINGLE_FIELD && (index >= OTHER) == (FIELD_METHOD == BETWEEN_FIELDS);
  return ivec2(is_in_this_frame ? 0 : 1, (n & 1) != 0 ? -n - 1 : n);
}

struct Around {
  uvec4 rows[ROWS_AROUND];
};

uvec4 load_row(int index, int column, int missing_row) {
  const int used = FIELD_METHOD == BOB ? SHOWN_BEFORE : FIELD_METHOD == AFTER_FIELDS ? OTHER + 1 : ROWS_AROUND;
  ivec2 where = age_and_distance(index);
  return index < used ? load(where.x, column, missing_row + where.y) : uvec4(0u);
}

Around load_around(int column, int missing_row) {
  Around around;
#if defined(VULKAN)
  UNROLL for (int i = 0; i < ROWS_AROUND; ++i) around.rows[i] = load_row(i, column, missing_row);
#elif LOADS_EARLIER
  UNROLLED_FOR(i, 8, around.rows[i] = load_row(i, column, missing_row));
  UNROLLED_FOR(i, 8, around.rows[i + 8] = load_row(i + 8, column, missing_row));
#else
  FOUR_TURNS(0, i, SHOWN_BEFORE, around.rows[i] = load_row(i, column, missing_row));
#endif
  return around;
}

ivec4 samples_at(Around around, int index, int word) { return samples_of(around.rows[index][word]); }

// Twice the value that a missing row would have at the shown field's time, were the picture still.
ivec4 woven_at(Around around, int n, int word) {
  return samples_at(around, BEFORE + n, word) + samples_at(around, (FIELD_METHOD == BETWEEN_FIELDS ? OTHER : BEFORE) + n, word);
}

// floor(16 * part / whole), for a part no greater than the whole. The half keeps the quotient so far from a whole number
// that no error of a float division can carry it across one.
ivec4 sixteenths(ivec4 part, ivec4 whole) { return ivec4((vec4(16 * part) + 0.5) / vec4(whole)); }

ivec4 missing_samples(Around around, int word) {
  ivec4 above = samples_at(around, SHOWN + 1, word);
  ivec4 below = samples_at(around, SHOWN + 2, word);
  ivec4 curvature = above + below - samples_at(around, SHOWN, word) - samples_at(around, SHOWN + 3, word);
  ivec4 interpolated = (8 * (above + below) + curvature + 8) >> 4;
#if LOADS_EARLIER
  if (FIELD_METHOD == BOB) return interpolated;

  ivec4 change_above = above - samples_at(around, SHOWN_BEFORE, word);
  ivec4 change_below = below - samples_at(around, SHOWN_BEFORE + 1, word);
  ivec4 change_of_missing = samples_at(around, BEFORE, word) - samples_at(around, OTHER, word);
  ivec4 woven = woven_at(around, 0, word);
  ivec4 woven_above = woven_at(around, 1, word);
  ivec4 woven_below = woven_at(around, 2, word);
  ivec4 near_detail = 2 * woven - woven_above - woven_below;
  ivec4 far_detail = 2 * woven - woven_at(around, 3, word) - woven_at(around, 4, word);

  ivec4 moving = 64 * (above + below) + SHARPEN * curvature + NEAR_DETAIL * near_detail + FAR_DETAIL * far_detail;
  ivec4 still = 64 * woven + FOLLOW_CHANGE * (change_above + change_below) + AVERAGE_NOISE * change_of_missing;

  // A comb is a missing row that is brighter or darker than both its neighbours, as is one of the next missing rows.
  ivec4 outer_above = woven_above - 2 * above;
  ivec4 outer_below = woven_below - 2 * below;
  ivec4 bright_comb = min(woven - 2 * max(above, below), max(outer_above, outer_below));
  ivec4 dark_comb = min(2 * min(above, below) - woven, -min(outer_above, outer_below));
  ivec4 motion = MISSING_CHANGE * abs(change_of_missing) + OWN_CHANGE * (SINGLE_FIELD ? 2 : 1) * (abs(change_above) + abs(change_below));
  motion += min(motion, 1) * COMB * max(max(bright_comb, dark_comb), 0);
  ivec4 detail = CURVATURE * abs(curvature) + SLOPE * abs(above - below) + OTHER_CURVATURE * abs(near_detail);

  int extra_bits = max(Y.depth - 8, 0);
  detail = (detail >> extra_bits) + NOISE_FLOOR;
  return (16 * still + sixteenths(min(motion >> extra_bits, detail), detail) * (moving - still) + 1024) >> 11;
#else
  return interpolated;
#endif
}

uvec4 missing_texel(Around around) {
  uvec4 words = uvec4(0u);
  #ifdef VULKAN
  UNROLL for (int word = 0; word < STORED_BYTES / 4; ++word) words[word] = word_of(missing_samples(around, word));
#else
  FOUR_TURNS(0, word, STORED_BYTES / 4, words[word] = word_of(missing_samples(around, word)));
#endif
  return words;
}

// A texel of 8 bytes is stored as four 16-bit channels.
uvec4 as_stored(uvec4 words) { return STORED_BYTES == 8 ? words.xxyy >> uvec4(0u, 16u, 0u, 16u) & 0xffffu : words; }
