// Reduces the height of a strip while blocks.comp walks down it, so that each source pixel is converted once.
//
// The triangles of neighbouring result rows overlap by half, so a source row counts towards two of them at most: the
// one that is being finished, and the next. Each has a running sum.
//
//   source rows    0   1   2   3   4   5
//   this row       .   o   O   o   .
//   the next               .   o   O   o   .
#include "triangle.glsl"

// How far an invocation has come.
struct Progress {
  int result_row;
  int end_row;  // The first result row that is another invocation's.
  vec2 totals;  // The weights so far, of this result row and of the next.
};

// The running sums of one quad, with a column for each pixel.
struct Sums {
  mat4 this_row;
  mat4 next_row;
};

Triangle triangle_of(int row) { return triangle(row, crop.w, scaled_size.y); }

// The first and the last row of the crop that an invocation's result rows need.
ivec2 rows_needed(Progress progress) {
  return ivec2(first_tap(triangle_of(progress.result_row)), last_tap(triangle_of(progress.end_row - 1)));
}

// The weights of a row of the crop, for this result row and for the next.
vec2 shares_of_row(Progress progress, int row) {
  vec2 shares = vec2(tap_weight(triangle_of(progress.result_row), row), tap_weight(triangle_of(progress.result_row + 1), row));
  return uint(row) < uint(crop.w) ? shares : vec2(0.0);
}

void add_to_sums(inout Sums sums, vec2 shares, mat4 colours) {
  colours = mat4(clamped(colours[0]), clamped(colours[1]), clamped(colours[2]), clamped(colours[3]));
  sums.this_row += shares[0] * colours;
  sums.next_row += shares[1] * colours;
}

// Whether this row of the crop is the last that the result row needs. No row is the last of two.
bool completes_result_row(Progress progress, int row, vec2 shares) {
  bool is_last = shares[0] > 0.0 && (row == crop.w - 1 || tap_weight(triangle_of(progress.result_row), row + 1) == 0.0);
  return is_last && progress.result_row < progress.end_row;
}

// Stores a quad of the result row, whose first pixel is in this column of the crop, and moves on to the next row.
void store_sums(inout Sums sums, Progress progress, int column) {
  store_four(ivec2(column, progress.result_row), sums.this_row * (1.0 / progress.totals[0]));
  sums = Sums(sums.next_row, mat4(0.0));
}
