// The tuned kernel, for formats of whole-byte samples and any encoding that is a matrix.
//
// An invocation walks down a strip BLOCK_WIDTH pixels wide, a band at a time. A band is the rows that lie between two
// chroma rows, so each chroma row is fetched and widened once, and then serves every band that it reaches:
//
//   chroma row n      o       o       o
//                   x   x   x   x   x   x    band n
//                   x   x   x   x   x   x
//   chroma row n+1    o       o       o
//
// A workgroup is a row of neighbouring strips, so all that concerns rows is the same for its invocations.
//
// In an interlaced frame an invocation walks down one field, which is a progressive picture of its own. Rows are then
// counted within that field.
#define GATHERS_FIRST_CHANNEL_ONLY  // See worth_gathering(). Without the other three, this compiles a fifth sooner.
#define TAKES_NORMALISED_SAMPLES
#include "interface.glsl"
#include "encode.glsl"
#include "frame.glsl"
#include "fetch.glsl"
#include "strip.glsl"
#include "store.glsl"
#include "shrink.glsl"

const int FIELDS = FIELD == YUVGPU_PROGRESSIVE ? 1 : 2;

// What stays the same while an invocation walks down its strip.
struct Strip {
  int number;     // Counted from the left edge of the frame.
  int field;
  int lead;       // The first row of band 0.
  float first_t;  // How far a band's first row lies from the chroma row above it to the one below, from 0 to 1.
};

// The chroma rows that a band needs, at the columns of one quad: the lowest, and for those above it, their differences
// from that one. The weights of all rows add up to 1, so the lowest needs none of its own.
struct QuadChroma {
  mat4x2 lowest;
  mat4x2 one_above;
  mat4x2 two_above;
  mat4x2 three_above;
};

// What an invocation carries from one row to the next. The last two are for reducing the height.
struct Walk {
  QuadChroma chroma[QUAD_ARRAY];
  mat2x4 luma_squares[QUAD_ARRAY];  // With GATHERS_ROW_PAIRS, a quad's luma in two rows, as two squares of 2x2.
  Sums sums[QUAD_ARRAY];
  Progress progress;
};

// One row of the strip, as it is being converted.
struct Row {
  int number;    // In the woven picture. It may be outside.
  int in_pair;   // 1 for the second of two rows that are gathered together.
  vec4 weights;  // Of the chroma rows.
  vec2 shares;   // Of this row, where the height is reduced.
  Texel last_luma_texel;
  Texel last_alpha_texel;
};

vec2 chroma_codes_per_unit() { return vec2(codes_per_unit(U), codes_per_unit(V)); }

int row_taps() { return yuvgpu_tap_count(CHROMA_FILTER, SUB_Y); }

void push_quad(inout QuadChroma chroma, mat4x2 widened) {
  mat4x2 fall = chroma.lowest - widened;
  if (row_taps() == 4) {
    chroma.three_above = chroma.two_above + fall;
    chroma.two_above = chroma.one_above + fall;
  }
  chroma.one_above = fall;
  chroma.lowest = widened;
}

// Makes a chroma row the lowest. Rows outside the picture repeat its edge.
void push_chroma(inout QuadChroma chroma[QUAD_ARRAY], Strip strip, int row) {
  int rows = quotient_up(frame_size.y, SUB_Y);
  // A frame with one chroma row uses it for both fields.
  int own_field = FIELDS == 1 ? 0 : min(strip.field, rows - 1);
  int woven_row = clamp(row, 0, quotient(rows - 1 - own_field, FIELDS)) * FIELDS + own_field;
  ChromaRow samples;
  samples.last_u_texel = samples.last_v_texel = Texel(0);
  read_chroma(samples, strip.number, yuvgpu_stored_row(woven_row, rows, FIELD));
  vec2 neutral = neutral_chroma() / chroma_codes_per_unit();
  UNROLLED_FOR(quad, QUADS, push_quad(chroma[quad], widened_quad(samples, quad, neutral)))
}

mat4x2 blended_chroma(QuadChroma chroma, vec4 weights) {
  if (U.depth == 0) return mat4x2(0.0);
  if (row_taps() == 1) return chroma.lowest;
  if (row_taps() == 2) return chroma.lowest + weights[0] * chroma.one_above;
  return chroma.lowest + weights[0] * chroma.three_above + weights[1] * chroma.two_above + weights[2] * chroma.one_above;
}

// The luma of a quad in this row and the next.
mat2x4 gather_squares(int strip, int quad, int row) {
  mat2x4 squares;
  UNROLL for (int n = 0; n < 2; ++n) squares[n] = gather_codes(Y, vec2(strip * BLOCK_WIDTH, row) + vec2(4 * quad + 2 * n, 0));
  return squares;
}

// R'G'B' and alpha, with a column for each pixel.
mat4 quad_colours(int strip, int quad, inout Row row, mat2x4 luma_squares, mat4x2 chroma) {
  int stored = yuvgpu_stored_row(clamp(row.number, 0, frame_size.y - 1), frame_size.y, FIELD);
  float luma_gain = luma_range.y * codes_per_unit(Y);
  vec4 chroma_gains = gains * (chroma_scale * chroma_codes_per_unit()).yxyx;
  float opaque = opaque_code() / codes_per_unit(A);
  mat4 colours;
  UNROLL for (int n = 0; n < 4; ++n) {
    int x = 4 * quad + n;
    float luma;
    if (GATHERS_ROW_PAIRS) {
      luma = luma_squares[n >> 1][2 * row.in_pair + (n & 1)];
    } else {
      luma = next_sample(Y, strip, BLOCK_WIDTH, 0, x, stored, row.last_luma_texel);
    }
    float y = luma * luma_gain - luma_range.x * luma_range.y;
    float alpha = 1.0;
    if (A.depth != 0) alpha = next_sample(A, strip, BLOCK_WIDTH, 0, x, stored, row.last_alpha_texel) / opaque;
    colours[n] = vec4(yuvgpu_apply_matrix(chroma_gains, y, chroma[n]), alpha);
  }
  return colours;
}

// The column of the crop at which a quad starts.
int column_of(Strip strip, int quad) { return strip.number * BLOCK_WIDTH + 4 * quad - crop.x; }

void convert_quad(Strip strip, int quad, inout Row row, mat2x4 luma_squares, QuadChroma chroma, inout Sums sums) {
  mat4 colours = quad_colours(strip.number, quad, row, luma_squares, blended_chroma(chroma, row.weights));
  if (SCALES_HEIGHT) {
    add_to_sums(sums, row.shares, colours);
  } else if (uint(row.number - crop.y) < uint(crop.w)) {
    store_four(ivec2(column_of(strip, quad), row.number - crop.y), colours);
  }
}

void convert_row(inout Walk walk, Strip strip, int band, int in_band, int in_pair) {
  int number = (band * SUB_Y + strip.lead + in_band) * FIELDS + strip.field;
  vec4 weights = yuvgpu_weights(row_taps(), strip.first_t + float(in_band) / float(SUB_Y));
  vec2 shares = SCALES_HEIGHT ? shares_of_row(walk.progress, number - crop.y) : vec2(0.0);
  Row row = Row(number, in_pair, weights, shares, Texel(0), Texel(0));
  if (GATHERS_ROW_PAIRS && SUB_Y > 2 && in_pair == 0 && in_band > 0) {
    UNROLLED_FOR(quad, QUADS, walk.luma_squares[quad] = gather_squares(strip.number, quad, number))
  }
  UNROLLED_FOR(quad, QUADS, convert_quad(strip, quad, row, walk.luma_squares[quad], walk.chroma[quad], walk.sums[quad]))
  if (!SCALES_HEIGHT) return;
  walk.progress.totals += shares;
  if (completes_result_row(walk.progress, number - crop.y, shares)) {
    UNROLLED_FOR(quad, QUADS, store_sums(walk.sums[quad], walk.progress, column_of(strip, quad)))
    walk.progress.totals = vec2(walk.progress.totals[1], 0.0);
    ++walk.progress.result_row;
  }
}

// The lowest chroma row that a band needs.
int lowest_row_of(int band) { return band + row_taps() / 2; }

void convert_band(inout Walk walk, Strip strip, int band) {
  // The first pair of rows is asked for before the chroma, so that Intel's GPUs wait for both at once.
  if (GATHERS_ROW_PAIRS) {
    UNROLLED_FOR(quad, QUADS, walk.luma_squares[quad] = gather_squares(strip.number, quad, band * SUB_Y + strip.lead))
  }
  if (U.depth != 0) push_chroma(walk.chroma, strip, lowest_row_of(band));
  for (int first = 0; first < SUB_Y; first += UNROLLED_ROWS) {
    UNROLLED_FOR(n, UNROLLED_ROWS, convert_row(walk, strip, band, first + n, n & 1))
  }
}

int band_of(Strip strip, int row) { return quotient(row - strip.lead + 2 * SUB_Y, SUB_Y) - 2; }

Strip this_strip() {
  int field = remainder(int(gl_WorkGroupID.y), FIELDS);
  // The second field's first chroma row is a block lower in the frame, and its first luma row only one row lower.
  float phase = (chroma_phase.y + float(field * (SUB_Y - 1))) / float(FIELDS);
  int lead = row_taps() > 1 ? int(ceil(phase)) : 0;
  return Strip(quotient(crop.x, BLOCK_WIDTH) + int(gl_GlobalInvocationID.x), field, lead, (float(lead) - phase) / float(SUB_Y));
}

void main() {
  read_parameters();
  Strip strip = this_strip();
  int part = quotient(int(gl_WorkGroupID.y), FIELDS);  // Which part of the strip's height is this invocation's.

  Walk walk;
  walk.progress = Progress(part * COLUMN_ROWS, min((part + 1) * COLUMN_ROWS, scaled_size.y), vec2(0.0));
  UNROLL for (int quad = 0; quad < QUADS; ++quad) {
    walk.chroma[quad] = QuadChroma(mat4x2(0.0), mat4x2(0.0), mat4x2(0.0), mat4x2(0.0));
    walk.luma_squares[quad] = mat2x4(0.0);
    walk.sums[quad] = Sums(mat4(0.0), mat4(0.0));
  }

  int first_band = band_of(strip, quotient(crop.y, FIELDS)) + part * BANDS;
  int band_count = BANDS;
  bool has_work = (first_band * SUB_Y + strip.lead) * FIELDS < crop.y + crop.w;
  if (SCALES_HEIGHT) {
    has_work = walk.progress.result_row < scaled_size.y;
    ivec2 rows = crop.y + rows_needed(walk.progress);
    first_band = band_of(strip, rows[0]);
    band_count = band_of(strip, rows[1]) + 1 - first_band;
  }
  if (!has_work || strip.number * BLOCK_WIDTH >= crop.x + crop.z) return;

  for (int n = 1 - row_taps(); n < 0; ++n) push_chroma(walk.chroma, strip, lowest_row_of(first_band + n));
  for (int first = 0; first < band_count; first += UNROLLED_BANDS) {
    UNROLLED_FOR(n, UNROLLED_BANDS, convert_band(walk, strip, first_band + first + n))
  }
}
