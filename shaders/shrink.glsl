// Reduces the height of a strip while blocks.comp walks down it, so that each source pixel is converted once.
//
// The triangles of neighbouring result rows overlap by half, so a source row counts towards two of them at most: the
// one that is being finished, and the next. Each has a running sum.
//
//   source rows    0   1   2   3   4   5
//   this row       .   o   O   o   .
//   the next               .   o   O   o   .
#include "triangle.glsl"

vec4 this_sum[ARRAY_LENGTH(BLOCK_WIDTH, MAX_BLOCK_WIDTH)];
vec4 next_sum[ARRAY_LENGTH(BLOCK_WIDTH, MAX_BLOCK_WIDTH)];

int result_row = 0;
int end_row = 0;           // The first result row that is another invocation's.
vec2 shares = vec2(0.0);   // Of the source row, for this result row and the next.
vec2 totals = vec2(0.0);

Triangle triangle_of(int row) { return triangle(row, crop.w, scaled_size.y); }

void clear_sums(int first) {
  UNROLL for (int n = 0; n < 4; ++n) this_sum[first + n] = next_sum[first + n] = vec4(0.0);
}

// Takes on COLUMN_ROWS result rows. Gives the first and the last row of the crop that they need.
ivec2 start_shrinking(int first_row) {
  result_row = first_row;
  end_row = min(first_row + COLUMN_ROWS, scaled_size.y);
  EACH_QUAD(clear_sums(x))
  return ivec2(first_tap(triangle_of(first_row)), last_tap(triangle_of(end_row - 1)));
}

void weigh_row(int row) {
  shares = vec2(tap_weight(triangle_of(result_row), row), tap_weight(triangle_of(result_row + 1), row));
  if (uint(row) >= uint(crop.w)) shares = vec2(0.0);
  totals += shares;
}

void add_to_sums(int first, mat4 colours) {
  UNROLL for (int n = 0; n < 4; ++n) {
    this_sum[first + n] += shares[0] * clamped(colours[n]);
    next_sum[first + n] += shares[1] * clamped(colours[n]);
  }
}

void store_sums(int first) {
  mat4 colours;
  UNROLL for (int n = 0; n < 4; ++n) {
    colours[n] = this_sum[first + n] * (1.0 / totals[0]);
    this_sum[first + n] = next_sum[first + n];
    next_sum[first + n] = vec4(0.0);
  }
  store_four(ivec2(strip * BLOCK_WIDTH + first - crop.x, result_row), colours);
}

// Stores the result row if this source row was its last. No source row is the last of two.
void finish_row(int row) {
  bool is_last = shares[0] > 0.0 && (row == crop.w - 1 || tap_weight(triangle_of(result_row), row + 1) == 0.0);
  if (is_last && result_row < end_row) {
    EACH_QUAD(store_sums(x))
    totals = vec2(totals[1], 0.0);
    ++result_row;
  }
}
