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
#include "interface.glsl"
#include "encode.glsl"
#include "fetch.glsl"
#include "strip.glsl"
#include "store.glsl"
#include "shrink.glsl"

const int FIELDS = FIELD == YUVGPU_PROGRESSIVE ? 1 : 2;
int field = 0;

YuvgpuPicture picture = YuvgpuPicture(vec3(0.0), vec3(0.0), vec2(0.0), vec4(0.0), ivec2(0), ivec2(0), 0, 0, false, false, 0.0);

// The chroma rows that the band needs, at every column: the lowest, and for those above it, their differences from
// that one. The weights of all rows add up to 1, so the lowest needs none of its own.
vec2 lowest[ARRAY_LENGTH(BLOCK_WIDTH, MAX_BLOCK_WIDTH)];
vec2 above[3 * ARRAY_LENGTH(BLOCK_WIDTH, MAX_BLOCK_WIDTH)];

int row_taps() { return yuvgpu_tap_count(CHROMA_FILTER, SUB_Y); }

void push_quad(int first) {
  UNROLL for (int n = 0; n < 4; ++n) {
    int x = first + n;
    vec2 value = chroma_at(x, picture.zero.yz);
    vec2 fall = lowest[x] - value;
    if (row_taps() == 4) {
      above[3 * x] = above[3 * x + 1] + fall;
      above[3 * x + 1] = above[3 * x + 2] + fall;
    }
    above[3 * x + 2] = fall;
    lowest[x] = value;
  }
}

// Makes a chroma row the lowest. Rows outside the picture repeat its edge.
void push_chroma(int row) {
  int rows = quotient_up(frame_size.y, SUB_Y);
  int own_field = min(field, rows - 1);  // A frame with one chroma row uses it for both fields.
  int woven_row = clamp(row, 0, quotient(rows - 1 - own_field, FIELDS)) * FIELDS + own_field;
  read_chroma(yuvgpu_stored_row(woven_row, rows, FIELD));
  EACH_QUAD(push_quad(x))
}

void clear_quad(int first) {
  UNROLL for (int n = 0; n < 4; ++n) {
    int x = first + n;
    lowest[x] = above[3 * x] = above[3 * x + 1] = above[3 * x + 2] = vec2(0.0);
  }
}

vec2 blended_chroma(int x, vec4 weights) {
  if (U.depth == 0) return vec2(0.0);
  if (row_taps() == 1) return lowest[x];
  if (row_taps() == 2) return lowest[x] + weights[0] * above[3 * x + 2];
  return lowest[x] + weights[0] * above[3 * x] + weights[1] * above[3 * x + 1] + weights[2] * above[3 * x + 2];
}

// One row of the strip, as it is being converted.
struct Row {
  int number;    // In the woven picture. It may be outside.
  int in_pair;   // 1 for the second of two rows that are gathered together.
  vec4 weights;  // Of the chroma rows.
  bool wanted;
  Texel luma;
  Texel alpha;
};

void convert_quad(int first, inout Row row) {
  int stored = yuvgpu_stored_row(clamp(row.number, 0, frame_size.y - 1), frame_size.y, FIELD);
  mat4 colours;
  UNROLL for (int n = 0; n < 4; ++n) {
    int x = first + n;
    float code;
    if (GATHERS_ROW_PAIRS) {
      // Compilers merge the four gathers of a square.
      vec2 square = vec2(strip * BLOCK_WIDTH, row.number - row.in_pair) + vec2(x & ~1, 0);
      code = gather_codes(Y, square)[2 * row.in_pair + (x & 1)];
    } else {
      code = next_code(Y, BLOCK_WIDTH, 0, x, stored, row.luma);
    }
    float y = code * picture.scale.x - picture.zero.x * picture.scale.x;
    float alpha = 1.0;
    if (A.depth != 0) alpha = next_code(A, BLOCK_WIDTH, 0, x, stored, row.alpha) / picture.opaque;
    colours[n] = vec4(yuvgpu_to_rgb(picture, y, blended_chroma(x, row.weights)), alpha);
  }
  if (SCALES_HEIGHT) {
    add_to_sums(first, colours);
  } else if (row.wanted) {
    store_four(ivec2(strip * BLOCK_WIDTH + first, row.number) - crop.xy, colours);
  }
}

// `t` is how far the row lies from the chroma row above its band to the one below, from 0 to 1.
void convert_row(int row_of_field, int in_pair, float t) {
  int number = row_of_field * FIELDS + field;
  bool wanted = uint(number - crop.y) < uint(crop.w);
  Row row = Row(number, in_pair, yuvgpu_weights(row_taps(), t), wanted, Texel(0), Texel(0));
  if (SCALES_HEIGHT) weigh_row(number - crop.y);
  EACH_QUAD(convert_quad(x, row))
  if (SCALES_HEIGHT) finish_row(number - crop.y);
}

int lead = 0;         // The first row of band 0.
float first_t = 0.0;  // The `t` of each band's first row.

// The lowest chroma row that a band needs.
int lowest_row_of(int band) { return band + row_taps() / 2; }

void convert_band(int band) {
  if (U.depth != 0) push_chroma(lowest_row_of(band));
  for (int n = 0; n < SUB_Y; n += UNROLLED_ROWS) {
    REPEAT(UNROLLED_ROWS, convert_row(band * SUB_Y + lead + n + k, k & 1, first_t + float(n + k) / float(SUB_Y)))
  }
}

int band_of(int row) { return quotient(row - lead + 2 * SUB_Y, SUB_Y) - 2; }

void main() {
  read_parameters();
  strip = quotient(crop.x, BLOCK_WIDTH) + int(gl_GlobalInvocationID.x);
  field = remainder(int(gl_WorkGroupID.y), FIELDS);
  int share = quotient(int(gl_WorkGroupID.y), FIELDS);  // Which part of the strip's height.

  picture = this_picture();
  picture.gains *= picture.scale.zyzy;  // Chroma stays in codes.

  // The second field's first chroma row is a block lower in the frame, and its first luma row only one row lower.
  float phase = (chroma_phase.y + float(field * (SUB_Y - 1))) / float(FIELDS);
  lead = row_taps() > 1 ? int(ceil(phase)) : 0;
  first_t = (float(lead) - phase) / float(SUB_Y);

  int first_band = band_of(quotient(crop.y, FIELDS)) + share * BANDS;
  int band_count = BANDS;
  bool has_work = (first_band * SUB_Y + lead) * FIELDS < crop.y + crop.w;
  if (SCALES_HEIGHT) {
    has_work = share * COLUMN_ROWS < scaled_size.y;
    ivec2 rows = crop.y + start_shrinking(share * COLUMN_ROWS);
    first_band = band_of(rows[0]);
    band_count = band_of(rows[1]) + 1 - first_band;
  }
  if (!has_work || strip * BLOCK_WIDTH >= crop.x + crop.z) return;

  EACH_QUAD(clear_quad(x))
  for (int n = 1 - row_taps(); n < 0; ++n) push_chroma(lowest_row_of(first_band + n));
  for (int n = 0; n < band_count; n += UNROLLED_BANDS) {
    REPEAT(UNROLLED_BANDS, convert_band(first_band + n + k))
  }
}
