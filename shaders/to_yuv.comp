// RGB to YUV, for the untiled formats whose samples are whole bytes or words.
//
// An invocation walks down a strip BLOCK_WIDTH pixels wide, which is a whole number of 32-bit words in every plane. As in
// blocks.comp, a band is the rows between two chroma rows. Each row is fetched and narrowed once, and then added to every
// chroma row that it reaches:
//
//   chroma row n      o       o       o      complete after band n, for a triangle
//                   x   x   x   x   x   x    band n
//                   x   x   x   x   x   x
//   chroma row n+1    o       o       o
#define GEOMETRY_SET 1
#include "interface.glsl"
#include "frame.glsl"
#include "address.glsl"
#include "rgb_source.glsl"
#include "pack.glsl"

const int SAMPLES = BLOCK_WIDTH / SUB_X;

// A sample draws on the pixels of its own block, and on this many before and after.
const int FILTER_RADIUS = CHROMA_FILTER == YUVGPU_NEAREST || SUB_X == 1 ? 0 : CHROMA_FILTER == YUVGPU_BICUBIC ? 2 : 1;
const int BEFORE = FILTER_RADIUS == 0 ? 0 : FILTER_RADIUS * SUB_X - 1;
const int AFTER = FILTER_RADIUS == 0 ? 0 : FILTER_RADIUS * SUB_X - SUB_X / 2;
const int TAPS = BEFORE + SUB_X + AFTER;
const int MAX_TAPS = 17;

float tap_weights[ARRAY_LENGTH(TAPS, MAX_TAPS)];

// The chroma of one row, narrowed to samples.
vec2 narrowed[ARRAY_LENGTH(SAMPLES, MAX_BLOCK_WIDTH)];

// The sums of the four chroma rows that a band can reach, the highest first, for each sample.
vec2 sums[4 * ARRAY_LENGTH(SAMPLES, MAX_BLOCK_WIDTH)];

int row_taps() { return yuvgpu_tap_count(CHROMA_FILTER, SUB_Y); }

// The filter that reconstructs chroma, widened by the block.
float weight_across(int tap) {
  if (FILTER_RADIUS == 0) return 1.0 / float(SUB_X);
  float blocks_away = abs(float(tap - BEFORE) - chroma_phase.x) / float(SUB_X);
  if (FILTER_RADIUS == 1) return max(1.0 - blocks_away, 0.0) / float(SUB_X);
  vec4 cubic = yuvgpu_weights(4, fract(blocks_away));
  return (blocks_away < 1.0 ? cubic[1] : blocks_away < 2.0 ? cubic[0] : 0.0) / float(SUB_X);
}

// Columns count from the strip's first. Those outside the picture repeat its edge.
void take_pixel(int column, int row) {
  int x = strip * BLOCK_WIDTH + column;
  bool own = column >= 0 && column < BLOCK_WIDTH;
  vec4 pixel = source_pixel(ivec2(own && WHOLE_BLOCKS ? x : clamp(x, 0, frame_size.x - 1), row));
  if (own && (WHOLE_BLOCKS || x < frame_size.x)) {
    put_sample(Y, column, pixel.x);
    if (A.depth != 0) put_sample(A, column, pixel.w);
  }
  // A pixel reaches at most five samples, which end with this one.
  int last = (column + BEFORE) / SUB_X;
  UNROLL for (int back = 0; back < 5; ++back) {
    int i = last - back;
    int tap = column + BEFORE - i * SUB_X;
    if (i >= 0 && i < SAMPLES && tap < TAPS) narrowed[max(i, 0) % SAMPLES] += tap_weights[tap % TAPS] * pixel.yz;
  }
}

void take_pixels(int first, int count, int row) {
  UNROLL for (int n = 0; n < count; ++n) take_pixel(first + n, row);
}

void clear_sums() {
  UNROLL for (int i = 0; i < SAMPLES; ++i) sums[4 * i] = sums[4 * i + 1] = sums[4 * i + 2] = sums[4 * i + 3] = vec2(0.0);
}

// Puts the highest chroma row into the words of its planes, and moves the others up.
void finish_chroma_row() {
  UNROLL for (int i = 0; i < SAMPLES; ++i) {
    vec2 codes = chroma_codes(sums[4 * i]);
    if (U.depth != 0 && (WHOLE_BLOCKS || strip * BLOCK_WIDTH + i * SUB_X < frame_size.x)) {
      put_sample(U, i, codes.x);
      put_sample(V, i, codes.y);
    }
    UNROLL for (int j = 0; j < 3; ++j) sums[4 * i + j] = j + 1 < row_taps() ? sums[4 * i + j + 1] : vec2(0.0);
    sums[4 * i + 3] = vec2(0.0);
  }
}

// `t` is how far the row lies from the chroma row above its band to the one below, from 0 to 1.
void take_row(int row, float t) {
  UNROLL for (int i = 0; i < SAMPLES; ++i) narrowed[i] = vec2(0.0);
  int inside = clamp(row, 0, frame_size.y - 1);
  take_pixels(-BEFORE, BEFORE, inside);
  UNROLLED_FOR(quad, BLOCK_WIDTH / 4, take_pixels(4 * quad, 4, inside))
  take_pixels(BLOCK_WIDTH, AFTER, inside);
  vec4 weights = yuvgpu_weights(row_taps(), t) / float(SUB_Y);
  UNROLL for (int i = 0; i < SAMPLES; ++i) {
    UNROLL for (int j = 0; j < 4; ++j) {
      if (j < row_taps()) sums[4 * i + j] += weights[j] * narrowed[i];
    }
  }
}

void main() {
  read_parameters();
  strip = int(gl_GlobalInvocationID.x);
  if (strip * BLOCK_WIDTH >= frame_size.x) return;
  UNROLL for (int tap = 0; tap < TAPS; ++tap) tap_weights[tap] = weight_across(tap);
  clear_sums();

  // This invocation writes these chroma rows, and the rows of their blocks.
  int first = int(gl_WorkGroupID.y) * BANDS;
  int end = min(first + BANDS, quotient_up(frame_size.y, SUB_Y));
  int end_of_rows = min(end * SUB_Y, frame_size.y);

  int lead = row_taps() > 1 ? int(ceil(chroma_phase.y)) : 0;  // The first row of band 0.
  int lag = (row_taps() - 1) / 2;                             // Band n completes chroma row n - lag.
  for (int band = first - row_taps() / 2; band < end + lag; ++band) {
    for (int in_band = 0; in_band < SUB_Y; ++in_band) {
      int row = band * SUB_Y + lead + in_band;
      clear_words();
      take_row(row, (float(lead + in_band) - chroma_phase.y) / float(SUB_Y));
      bool completes = in_band == SUB_Y - 1;
      if (completes) finish_chroma_row();
      if (row >= first * SUB_Y && row < end_of_rows) store_luma_planes(row);
      if (completes && band - lag >= first) store_chroma_planes(band - lag);
    }
  }
}
