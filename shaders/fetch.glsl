// The fetch layer: the bytes of a plane, from integer texels (FETCH_PACKED), from ordinary normalised texels
// (FETCH_PLAIN) or from a buffer (FETCH_BUFFER). Nothing is filtered, as texture units weigh too coarsely.

int plane_constant(int plane) { return plane == 0 ? PLANE_0 : plane == 1 ? PLANE_1 : plane == 2 ? PLANE_2 : PLANE_3; }
int texel_bytes(int plane) { return byte_of(plane_constant(plane), 0); }

// For numbers that are not negative, which spares the compiler the signs.
int quotient(int a, int b) { return int(uint(a) / uint(b)); }
int remainder(int a, int b) { return int(uint(a) % uint(b)); }

#ifdef FETCH_BUFFER
layout(SOURCE(0), std430) readonly restrict buffer Plane0 { uint plane0[]; };
layout(SOURCE(1), std430) readonly restrict buffer Plane1 { uint plane1[]; };
layout(SOURCE(2), std430) readonly restrict buffer Plane2 { uint plane2[]; };

uint buffer_word(int plane, int index) {
  if (plane == 0) return plane0[min(index, plane0.length() - 1)];
  if (plane == 1) return plane1[min(index, plane1.length() - 1)];
  return plane2[min(index, plane2.length() - 1)];
}

uvec4 buffer_texel(int plane, int address) {
  address += plane_offset[min(plane, 2)];
  uint word = buffer_word(plane, address >> 2);
  int shift = (address & 3) * 8;
  if (flag(UNALIGNED_BUFFER)) return uvec4(word >> shift | buffer_word(plane, (address >> 2) + 1) << 1 << (31 - shift));
  return uvec4(texel_bytes(plane) == 4 ? word : word >> shift);
}
#else
#ifdef FETCH_PACKED
#define SAMPLER usampler2D
#define TEXEL uvec4
#else
#define SAMPLER sampler2D
#define TEXEL vec4
#endif
layout(SOURCE(0)) uniform highp SAMPLER plane0;
layout(SOURCE(1)) uniform highp SAMPLER plane1;
layout(SOURCE(2)) uniform highp SAMPLER plane2;
layout(SOURCE(3)) uniform highp SAMPLER plane3;

TEXEL raw_texel(int plane, ivec2 at) {
  if (plane == 0) return texelFetch(plane0, at, 0);
  if (plane == 1) return texelFetch(plane1, at, 0);
  if (plane == 2) return texelFetch(plane2, at, 0);
  return texelFetch(plane3, at, 0);
}

uvec4 texture_texel(int plane, ivec2 at) {
#ifdef FETCH_PACKED
  return raw_texel(plane, at);
#else
  float top = byte_of(plane_constant(plane), 1) == 1 ? 255.0 : 65535.0;
  return nearest_codes(raw_texel(plane, at), top);
#endif
}
#endif

// The values of yuvgpu::Arrangement.
const int M420_ROWS = 1;
const int TILES = 2;
const int Z_TILES = 3;

// Where a byte of a row is, counted from the start of a tiled plane.
int tiled_address(int plane, int column, int row) {
  ivec2 size = ivec2(byte_of(TILE, 0), byte_of(TILE, plane == 0 ? 1 : 2));
  ivec2 tile = ivec2(quotient(column, size.x), quotient(row, size.y));
  int inside = remainder(row, size.y) * size.x + remainder(column, size.x);
  if (ARRANGEMENT == Z_TILES && (tile.y | 1) < ((tile_row_counts >> (16 * min(plane, 1))) & 0xffff)) {
    tile = ivec2((tile.x >> 1) * 4 + (tile.x & 1) + 2 * ((tile.y ^ (tile.x >> 1)) & 1), tile.y & ~1);
  }
  return (tile.y * plane_stride[min(plane, 2)] + tile.x * size.x) * size.y + inside;
}

// Texel number `index` of a row of the picture. Its bytes are in the channels of the result, low bytes first.
uvec4 fetch_texel(int plane, int index, int row) {
  int size = texel_bytes(plane);
  int stride = plane_stride[min(plane, 2)];
#ifdef FETCH_BUFFER
  if (ARRANGEMENT >= TILES) return buffer_texel(plane, tiled_address(plane, index * size, row));
  if (ARRANGEMENT == M420_ROWS) row = plane == 0 ? row + (row >> 1) : 3 * row;
  return buffer_texel(plane, row * stride + index * size);
#else
  ivec2 at = ivec2(index, row);
  if (ARRANGEMENT >= TILES) {
    int address = tiled_address(plane, index * size, row);
    at.y = quotient(address, stride);
    at.x = quotient(address - at.y * stride, size);
  } else if (ARRANGEMENT == M420_ROWS && plane == 0) {
    at = ivec2(index + (row & 1) * stride, row >> 1);  // A line of the texture holds two rows.
  }
  return texture_texel(plane, at);
#endif
}

// `count` bits of a texel, from bit `first`. They lie within one channel.
int texel_bits(int plane, uvec4 texel, int first, int count) {
  int width = 8 * byte_of(plane_constant(plane), 1);
  uint channel = texel_bytes(plane) * 8 == width ? texel.x : texel[quotient(first, width)];
  return int(channel >> remainder(first, width)) & ((1 << count) - 1);
}
