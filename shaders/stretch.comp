// The tuned second pass of scaling. The first has reduced the height if that was asked, so here it can only grow.
//
// An invocation walks down one column of the result. Its taps across are the same in every row, so their weights are
// worked out once, and each source row is scaled once however many result rows it reaches.
#include "interface.glsl"
#include "encode.glsl"
#include "work.glsl"
#include "store.glsl"
#include "triangle.glsl"

// The source columns that one column of the result is made from.
struct Taps {
  int columns[ARRAY_LENGTH(TAPS_ACROSS, MAX_TAPS_ACROSS)];
  float weights[ARRAY_LENGTH(TAPS_ACROSS, MAX_TAPS_ACROSS)];
};

Taps taps_of_column(int x) {
  Triangle shape = triangle(x, crop.z, scaled_size.x);
  int first = first_tap(shape);
  Taps taps;
  float total = 0.0;
  UNROLL for (int i = 0; i < TAPS_ACROSS; ++i) {
    taps.columns[i] = min(first + i, crop.z - 1);
    taps.weights[i] = first + i < crop.z ? tap_weight(shape, first + i) : 0.0;
    total += taps.weights[i];
  }
  UNROLL for (int i = 0; i < TAPS_ACROSS; ++i) taps.weights[i] /= total;
  return taps;
}

// At the edges, dropping a tap of two is the same as repeating the other.
vec4 scaled_row(Taps taps, int row) {
  row = clamp(row, 0, crop.w - 1);
  vec4 sum = vec4(0.0);
  UNROLL for (int i = 0; i < TAPS_ACROSS; ++i) sum += taps.weights[i] * work_codes(ivec2(taps.columns[i], row));
  return colour_of_codes(sum);
}

void main() {
  read_parameters();
  int x = int(gl_GlobalInvocationID.x);
  int y = int(gl_GlobalInvocationID.y) * COLUMN_ROWS;
  int end = min(y + COLUMN_ROWS, scaled_size.y);
  if (x >= scaled_size.x || y >= end) return;
  Taps taps = taps_of_column(x);
  if (!SCALES_HEIGHT) {
    for (; y < end; ++y) store(ivec2(x, y), scaled_row(taps, y));
    return;
  }

  // A result row lies `past` the source row above it, in the triangle's units. The source row before 0 is -1.
  Triangle shape = triangle(y, crop.w, scaled_size.y);
  int row_above = quotient(shape.centre + shape.pitch, shape.pitch) - 1;
  int past = shape.centre - row_above * shape.pitch;
  float share_of_unit = 1.0 / float(shape.pitch);
  vec4 below = scaled_row(taps, row_above);
  while (y < end) {
    vec4 above = below;
    below = scaled_row(taps, ++row_above);
    // At least one result row lies between any two source rows.
    do {
      store(ivec2(x, y++), above + float(past) * share_of_unit * (below - above));
      past += 2 * crop.w;
    } while (past < shape.pitch && y < end);
    past -= shape.pitch;
  }
}
