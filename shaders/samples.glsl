// One sample of any format. The numbers are those of yuvgpu::Packing.
const int LITTLE_ENDIAN_BITS = 0;
const int BIG_ENDIAN_BITS = 1;
const int IPU3 = 2;
const int Y41P = 3;
const int MIPI = 4;
const int MEDIATEK_COLUMN = 5;

int fetch_bits(int plane, int bit, int row, int count) {
  int width = 8 * texel_bytes(plane);
  return texel_bits(plane, fetch_texel(plane, quotient(bit, width), row), remainder(bit, width), count);
}

int fetch_byte(int plane, int column, int row) { return fetch_bits(plane, 8 * column, row, 8); }

// No sample of any format spans more than two bytes.
int stream_bits(int plane, int bit, int row, int count, bool big_endian) {
  int first = fetch_byte(plane, bit >> 3, row);
  int last = fetch_byte(plane, (bit + count - 1) >> 3, row);
  int shifted = big_endian ? (first << 8 | last) >> (16 - count - (bit & 7)) : (first | last << 8) >> (bit & 7);
  return shifted & ((1 << count) - 1);
}

// A part of 16x4 samples is 80 bytes, which are four rows of a tile.
int mediatek_byte(int plane, int index, int row, int byte) {
  return fetch_byte(plane, (index >> 4) * 20 + remainder(byte, 20), (row & ~3) + quotient(byte, 20));
}

int fetch_code(int component, int x, int row) {
  int plane = byte_of(component, 0);
  int first_bit = byte_of(component, 1);
  int pitch = byte_of(component, 2);
  int depth = byte_of(component, 3);
  int bit = first_bit + x * pitch;
  if (PACKING == LITTLE_ENDIAN_BITS) {
    bool in_one_channel = pitch % 8 == 0 && (first_bit & 7) + depth <= 8 * min(byte_of(plane_constant(plane), 1), 2);
    return in_one_channel ? fetch_bits(plane, bit, row, depth) : stream_bits(plane, bit, row, depth, false);
  }
  if (PACKING == BIG_ENDIAN_BITS) return stream_bits(plane, bit, row, depth, true);
  if (PACKING == IPU3) return stream_bits(plane, bit + 6 * quotient(x, 25), row, depth, false);
  if (PACKING == Y41P) {
    int luma = (x >> 3) * 12 + 1 + (x & 7) + min(x & 7, 3);
    return fetch_byte(plane, component == Y ? luma : (x >> 1) * 12 + (x & 1) * 4 + first_bit / 8, row);
  }
  if (PACKING == MIPI) {
    int pixels = byte_of(PLANE_0, 2);
    int group = quotient(x, pixels) * byte_of(PLANE_0, 3);
    int index = remainder(x, pixels);
    int low = max(depth - 8, 0);
    return fetch_byte(0, group + index, row) << low | stream_bits(0, 8 * (group + pixels) + index * low, row, low, false);
  }
  int index = quotient(bit, 10);
  ivec2 in_part = ivec2(index & 15, row & 3);
  ivec2 low = PACKING == MEDIATEK_COLUMN ? in_part : ivec2(in_part.y * 4 + (in_part.x >> 2), in_part.x & 3);
  return mediatek_byte(plane, index, row, 16 + 16 * in_part.y + in_part.x) << 2 |
         (mediatek_byte(plane, index, row, low.x) >> (2 * low.y) & 3);
}
