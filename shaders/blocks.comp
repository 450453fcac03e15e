// The tuned kernel, for progressive frames of whole-byte samples with nearest or bilinear chroma.
//
// An invocation walks down a strip BLOCK_WIDTH pixels wide, a band at a time. A band is the rows that lie between
// two chroma rows, so each chroma row is fetched and widened once, and then serves two bands:
//
//   chroma row n      o       o       o
//                   x   x   x   x   x   x    band n
//                   x   x   x   x   x   x
//   chroma row n+1    o       o       o
//
// The loops across a strip have constant bounds. Unrolled, each texel is fetched once and no array remains.
#include "interface.glsl"
#include "fetch.glsl"
#include "store.glsl"

const int SAMPLES = BLOCK_WIDTH / SUB_X;

int strip;  // Which strip of the picture this is.

// A strip's codes in one row, and for chroma a neighbour on each side.
float luma[BLOCK_WIDTH];
vec2 chroma[SAMPLES + 2];

// Chroma at each column of the strip, in the rows that bound the band.
vec2 above[BLOCK_WIDTH];
vec2 below[BLOCK_WIDTH];

// Sample `i` of the strip, from -1. `texel` carries the last fetch over to the next sample. Past the ends of the
// row, the result is some other sample or padding.
float next_code(int component, int samples, int i, bool is_first, int row, inout uvec4 texel) {
  int plane = byte_of(component, 0);
  int pitch = byte_of(component, 2);
  int width = 8 * texel_bytes(plane);
  int bit = byte_of(component, 1) + i * pitch + width * 8;  // Eight texels on, so that it is not negative.
  if (is_first || bit / width != (bit - pitch) / width) {
    int group_pixels = byte_of(plane_constant(plane), 2);
    int row_bytes = quotient(picture.size.x + group_pixels - 1, group_pixels) * byte_of(plane_constant(plane), 3);
    int index = strip * (samples * pitch / width) + (bit / width - 8);
    texel = fetch_texel(plane, clamp(index, 0, quotient(row_bytes - 1, texel_bytes(plane))), row);
  }
  return float(texel_bits(plane, texel, bit % width, byte_of(component, 3)));
}

// Fills `below` from a chroma row.
void widen_chroma(int row) {
  row = clamp(row, 0, quotient(picture.size.y - 1, SUB_Y));
  uvec4 u_texel = uvec4(0u);
  uvec4 v_texel = uvec4(0u);
  UNROLL for (int i = 0; i < SAMPLES + 2; ++i) {
    vec2 codes = vec2(next_code(U, SAMPLES, i - 1, i == 0, row, u_texel), next_code(V, SAMPLES, i - 1, i == 0, row, v_texel));
    chroma[i] = (codes - picture.zero.yz) * picture.scale.yz;
  }
  // The picture's edge repeats, which is to say that there is no slope beyond it.
  int samples_after = quotient(picture.size.x - 1, SUB_X) - strip * SAMPLES;
  UNROLL for (int x = 0; x < BLOCK_WIDTH; ++x) {
    int i = x / SUB_X;
    below[x] = chroma[i + 1];
    if (SUB_X > 1 && CHROMA_FILTER == YUVGPU_BILINEAR) {
      vec2 before = i > 0 || strip > 0 ? chroma[i + 1] - chroma[i] : vec2(0.0);
      vec2 after = i < samples_after ? chroma[i + 2] - chroma[i + 1] : vec2(0.0);
      float t = (float(x % SUB_X) - picture.phase.x) / float(SUB_X);
      // No siting is right of the centre, so the side is known beforehand for all but one column of four.
      bool leftwards = x % SUB_X == 0 || (2 * (x % SUB_X) < SUB_X && t < 0.0);
      below[x] += t * (leftwards ? before : after);
    }
  }
}

// `t` is how far the row is from `above` to `below`.
void convert_row(int row, bool blends, float t) {
  uvec4 texel = uvec4(0u);
  UNROLL for (int x = 0; x < BLOCK_WIDTH; ++x) luma[x] = next_code(Y, BLOCK_WIDTH, x, x == 0, row, texel);
  mat4 colours = mat4(0.0);
  UNROLL for (int x = 0; x < BLOCK_WIDTH; ++x) {
    vec2 uv = U == 0 ? vec2(0.0) : blends ? above[x] + t * (below[x] - above[x]) : below[x];
    colours[x % 4] = vec4(yuvgpu_to_rgb(picture, false, (luma[x] - picture.zero.x) * picture.scale.x, uv), 1.0);
    if (x % 4 == 3) store_four(ivec2(strip * BLOCK_WIDTH + x - 3, row), colours);
  }
}

void main() {
  read_parameters();
  strip = quotient(crop.x, BLOCK_WIDTH) + int(gl_GlobalInvocationID.x);
  if (strip * BLOCK_WIDTH >= crop.x + crop.z) return;

  bool blends = SUB_Y > 1 && CHROMA_FILTER == YUVGPU_BILINEAR;
  int lead = blends ? int(ceil(picture.phase.y)) : 0;  // The first row of band 0.
  int first_band = quotient(crop.y - lead + SUB_Y, SUB_Y) - 1 + int(gl_GlobalInvocationID.y) * BANDS;
  if (blends) widen_chroma(first_band);
  for (int n = 0; n < BANDS; ++n) {
    int band = first_band + n;
    if (blends) {
      UNROLL for (int x = 0; x < BLOCK_WIDTH; ++x) above[x] = below[x];
    }
    if (U != 0) widen_chroma(blends ? band + 1 : band);
    for (int r = 0; r < SUB_Y; ++r) {
      int row = band * SUB_Y + lead + r;
      if (uint(row - crop.y) < uint(crop.w)) convert_row(row, blends, (float(lead + r) - picture.phase.y) / float(SUB_Y));
    }
  }
}
