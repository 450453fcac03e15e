// Where a sample lies in its row, and where a byte of that row lies in its plane's memory.

// The planes of the frame are 0 to 3. The deinterlacer also reads 4 to 7 from the frame before, and 8 to 11 from the one
// before that. All three frames are laid out alike.
const int PLANES_IN_FRAME = 4;

// One member of a plane's Texels.
#define OF_PLANE(plane, member) ONE_OF_FOUR((plane) & (PLANES_IN_FRAME - 1), PLANE_0.member, PLANE_1.member, PLANE_2.member, PLANE_3.member)

int row_bytes(int plane) { return quotient_up(frame_size.x, OF_PLANE(plane, group_pixels)) * OF_PLANE(plane, group_bytes); }

// Where a row of the picture is in memory, or the other way round.
int upright(int plane, int row) { return BOTTOM_UP ? plane_rows[plane] - 1 - row : row; }

// Eight pixels of Y41P are twelve bytes: U0 Y0 V0 Y1 U4 Y2 V4 Y3 Y4 Y5 Y6 Y7.
int y41p_column(Component component, int x) {
  bool is_luma = component.step == 8;
  if (!is_luma) return quotient(x, 2) * 12 + remainder(x, 2) * 4 + component.first_bit / 8;
  int index = remainder(x, 8);
  int chroma_bytes_before = 1 + min(index, 3);
  return quotient(x, 8) * 12 + chroma_bytes_before + index;
}

// A little-endian stream that is cut into runs of `used` bits, each padded to `stored` bits.
int bit_in_runs(int bit, int used, int stored) { return bit + quotient(bit, used) * (stored - used); }

// The bit of its row at which sample `x` starts. unpack.glsl goes on from here for the packings that split a sample.
int sample_bit(Component component, int x) {
  int bit = component.first_bit + x * component.step;
  if (PACKING == IPU3) return bit_in_runs(bit, 250, 256);
  if (PACKING == UYYVYY && component.step == 8) return bit + 8 * (x >> 1);
  if (PACKING == V210) return bit_in_runs(bit, 30, 32);
  return PACKING == Y41P ? 8 * y41p_column(component, x) : bit;
}

// A constant and not a function, so that GL compilers drop the code for tiles before they inline it into each fetch.
const bool IS_TILED = ARRANGEMENT == TILES || ARRANGEMENT == Z_TILES || ARRANGEMENT == COLUMNS;

// Z tiles take two rows of tiles at a time, in groups of four that alternate between a Z and a flipped Z:
//
//    0  1  6  7  8  9 ...
//    2  3  4  5 10 11 ...
//
// This gives a tile's number in that order.
int z_order(ivec2 tile) {
  int group = tile.x >> 1;
  bool in_second_half = ((tile.y ^ group) & 1) != 0;
  return 4 * group + (in_second_half ? 2 : 0) + (tile.x & 1);
}

// A tile is TILE_BYTES wide, and holds its rows one after another. A row of tiles takes as much memory as its rows would.
int tiled_address(int plane, int column, int row) {
  int height = plane == 0 ? LUMA_TILE_ROWS : CHROMA_TILE_ROWS;
  ivec2 tile = ivec2(quotient(column, TILE_BYTES), quotient(row, height));
  int inside_tile = remainder(row, height) * TILE_BYTES + remainder(column, TILE_BYTES);
  // A last row of tiles that has no partner is in raster order.
  bool has_partner = (tile.y | 1) * height < plane_rows[plane];
  if (ARRANGEMENT == Z_TILES && has_partner) tile = ivec2(z_order(tile), tile.y & ~1);
  return (tile.y * plane_stride[plane] + tile.x * TILE_BYTES) * height + inside_tile;
}

// A column is a tile as tall as the frame.
int column_address(int plane, int column, int row) {
  return quotient(column, TILE_BYTES) * plane_stride[plane] + row * TILE_BYTES + remainder(column, TILE_BYTES);
}

// M420 repeats three lines: two of luma, then one of chroma. The chroma plane starts at the first of its own lines.
int m420_line(int plane, int row) { return plane == 0 ? row + (row >> 1) : 3 * row; }

// Counted from the start of the plane's buffer or texture.
int byte_address(int plane, int column, int row) {
  int start = plane_offset[plane];
  if (ARRANGEMENT == COLUMNS) return start + column_address(plane, column, row);
  if (IS_TILED) return start + tiled_address(plane, column, row);
  return start + (ARRANGEMENT == M420_ROWS ? m420_line(plane, row) : row) * plane_stride[plane] + column;
}

// The texel of a plane's texture that holds texel number `index` of a row.
ivec2 texel_position(int plane, int index, int row) {
  int texel_bytes = OF_PLANE(plane, bytes);
  if (IS_TILED) {
    // The texture holds the bytes as they lie in memory, cut into lines.
    int address = byte_address(plane, index * texel_bytes, row);
    if (ARRANGEMENT == COLUMNS) return ivec2(quotient(address & (plane_line[plane] - 1), texel_bytes), address >> plane_line_bits[plane]);
    int line = quotient(address, plane_line[plane]);
    return ivec2(quotient(address - line * plane_line[plane], texel_bytes), line);
  }
  // A line of M420's luma texture holds two rows, and its pitch steps over the chroma line.
  // A line of its chroma texture may begin with those two rows too.
  if (ARRANGEMENT == M420_ROWS) {
    if (plane != 0) return ivec2(index + quotient(plane_offset[plane], texel_bytes), row);
    return ivec2(index + (row & 1) * quotient(plane_stride[0], texel_bytes), row >> 1);
  }
  return ivec2(index, row);
}
