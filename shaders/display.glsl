// Quality::display: filters each plane at the result pixel's position, and then applies the matrix once. Whoever
// includes this has defined filtered(component, coordinates, limits), in whose coordinates a sample's centre is at a half.
// With READS_WHOLE_FRAME, it has included whole.glsl instead.

vec2 chroma_coordinates(vec2 luma_at) { return luma_at * chroma_of_luma.xy + chroma_of_luma.zw; }

// Y, U, V and alpha.
vec4 sample_planes(vec2 luma_at, vec2 chroma_at) {
  if (SHARES_COORDINATES) chroma_at = luma_at;
  if (CLAMPS_COORDINATES) {
    luma_at = clamp(luma_at, luma_limits.xy, luma_limits.zw);
    chroma_at = clamp(chroma_at, chroma_limits.xy, chroma_limits.zw);
  }
#ifdef READS_WHOLE_FRAME
  return CLAMPS_COORDINATES ? whole_samples_without_padding(luma_at * whole_pixel_size) : whole_samples(luma_at);
#else
  vec4 values = vec4(filtered(Y, luma_at, luma_limits), 0.0, 0.0, 1.0);
  if (U.depth != 0) values.yz = vec2(filtered(U, chroma_at, chroma_limits), filtered(V, chroma_at, chroma_limits));
  if (A.depth != 0) values.w = filtered(A, luma_at, luma_limits);
  return values;
#endif
}

// For shrinking by more than 2, the crop is cut into cells of an even number of pixels. A tap in the middle of a cell lies
// between two pixels and takes half of each, so one-pixel stripes come out grey. A result pixel is the mean of the cells
// that its window covers, each weighed by how much of it is covered:
//
//   pixels    |   |   |   |   |   |   |
//   cells     |   o   |   o   |   o   |
//   window         [----------]
//
// An axis that shrinks less has a cell size of 0, and one tap.
struct Cells {
  float start;  // Of the window, counted from the start of the crop.
  float end;
  float size;
  int first;
  int count;
};

Cells cells_around(float centre, float window, float size) {
  Cells cells = Cells(max(centre - 0.5 * window, 0.0), centre + 0.5 * window, size, 0, 1);
  if (size == 0.0) return Cells(centre, centre, size, 0, 1);
  cells.first = int(cells.start / size);
  cells.count = max(int(ceil(cells.end / size)) - cells.first, 1);
  return cells;
}

// The position and the weight of one tap, along an axis of this many pixels.
vec2 cell_tap(Cells cells, int n, int pixels) {
  if (cells.size == 0.0) return vec2(cells.start, 1.0);
  float start = float(cells.first + n) * cells.size;
  float covered = min(cells.end, start + cells.size) - max(cells.start, start);
  return vec2(min(start + 0.5 * cells.size, float(pixels - 1)), max(covered, 0.0));
}

vec4 average_of_cells(vec2 luma_at) {
  vec2 corner = vec2(crop.xy);
  Cells across = cells_around(luma_at.x - corner.x, shrink_window.x, shrink_window.z);
  Cells down = cells_around(luma_at.y - corner.y, shrink_window.y, shrink_window.w);
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int j = 0; j < down.count; ++j) {
    vec2 row = cell_tap(down, j, crop.w);
    for (int i = 0; i < across.count; ++i) {
      vec2 column = cell_tap(across, i, crop.z);
      vec2 at = corner + vec2(column[0], row[0]);
      sum += column[1] * row[1] * sample_planes(at, chroma_coordinates(at));
      total += column[1] * row[1];
    }
  }
  return sum / total;
}

vec4 display_pixel(vec2 luma_at, vec2 chroma_at) {
  vec4 values = AVERAGES_CELLS ? average_of_cells(luma_at) : sample_planes(luma_at, chroma_at);
  vec3 rgb = values.x * sample_offsets.w + sample_offsets.rgb;
  if (U.depth != 0) rgb = vec3(rgb.r + sample_gains.x * values.z, (rgb.g + sample_gains.y * values.y) + sample_gains.z * values.z,
                               rgb.b + sample_gains.w * values.y);
  return vec4(rgb, values.w);
}
