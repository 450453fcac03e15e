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
// Work across a strip has constant bounds. Unrolled, each texel is fetched once and no array remains.
#include "interface.glsl"
#include "fetch.glsl"
#include "store.glsl"

const int SAMPLES = BLOCK_WIDTH / SUB_X;

// Runs a statement for the first column `x` of each four. GL has no way to ask for a large loop to be unrolled.
#define QUAD(first, statement) if (first < BLOCK_WIDTH) { const int x = first; statement; }
#define TWO_QUADS(first, statement) QUAD(first, statement) QUAD(first + 4, statement)
#define EACH_QUAD(statement) TWO_QUADS(0, statement) TWO_QUADS(8, statement) TWO_QUADS(16, statement) TWO_QUADS(24, statement)

int strip = 0;  // Which strip of the picture this is.

// One chroma row of the strip in codes from neutral, with a neighbour on each side.
vec2 chroma[SAMPLES + 2];

// Chroma at each column in the row below the band, and its rise from the row above. Keeping a copy of that row
// instead makes Mesa 25's GL compiler merge the two arrays.
vec2 below[BLOCK_WIDTH];
vec2 rise[BLOCK_WIDTH];

bool blends_rows() { return SUB_Y > 1 && CHROMA_FILTER == YUVGPU_BILINEAR; }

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

void widen_quad(int first) {
  // The picture's edge repeats, which is to say that there is no slope beyond it.
  int samples_after = quotient(picture.size.x - 1, SUB_X) - strip * SAMPLES;
  UNROLL for (int n = 0; n < 4; ++n) {
    int x = first + n;
    int i = x / SUB_X;
    vec2 value = chroma[i + 1];
    if (SUB_X > 1 && CHROMA_FILTER == YUVGPU_BILINEAR) {
      vec2 before = i > 0 || strip > 0 ? chroma[i + 1] - chroma[i] : vec2(0.0);
      vec2 after = i < samples_after ? chroma[i + 2] - chroma[i + 1] : vec2(0.0);
      float t = (float(x % SUB_X) - picture.phase.x) / float(SUB_X);
      // No siting is right of the centre, so the side is known beforehand for all but one column of four.
      bool leftwards = x % SUB_X == 0 || (2 * (x % SUB_X) < SUB_X && t < 0.0);
      value += t * (leftwards ? before : after);
    }
    rise[x] = value - below[x];
    below[x] = value;
  }
}

// Moves `below` and `rise` on to a chroma row.
void widen_chroma(int row) {
  row = clamp(row, 0, quotient(picture.size.y - 1, SUB_Y));
  uvec4 u_texel = uvec4(0u);
  uvec4 v_texel = uvec4(0u);
  UNROLL for (int i = 0; i < SAMPLES + 2; ++i) {
    chroma[i].x = next_code(U, SAMPLES, i - 1, i == 0, row, u_texel) - picture.zero.y;
    chroma[i].y = next_code(V, SAMPLES, i - 1, i == 0, row, v_texel) - picture.zero.z;
  }
  EACH_QUAD(widen_quad(x))
}

// `t` is how far the row is past the chroma row below it, in chroma rows: from -1 to 0.
void convert_quad(int first, int row, float t, inout uvec4 texel) {
  mat4 colours;
  UNROLL for (int n = 0; n < 4; ++n) {
    int x = first + n;
    float y = (next_code(Y, BLOCK_WIDTH, x, x == 0, row, texel) - picture.zero.x) * picture.scale.x;
    vec2 uv = U == 0 ? vec2(0.0) : blends_rows() ? below[x] + t * rise[x] : below[x];
    colours[n] = vec4(yuvgpu_to_rgb(picture, false, y, uv), 1.0);
  }
  store_four(ivec2(strip * BLOCK_WIDTH + first, row), colours);
}

void main() {
  read_parameters();
  strip = quotient(crop.x, BLOCK_WIDTH) + int(gl_GlobalInvocationID.x);
  if (strip * BLOCK_WIDTH >= crop.x + crop.z) return;

  picture.gains *= picture.scale.zyzy;  // Chroma stays in codes.
  UNROLL for (int x = 0; x < BLOCK_WIDTH; ++x) below[x] = vec2(0.0);
  int lead = blends_rows() ? int(ceil(picture.phase.y)) : 0;  // The first row of band 0.
  int first_band = quotient(crop.y - lead + SUB_Y, SUB_Y) - 1 + int(gl_GlobalInvocationID.y) * BANDS;
  if (blends_rows()) widen_chroma(first_band);
  for (int n = 0; n < BANDS; ++n) {
    int band = first_band + n;
    if (U != 0) widen_chroma(blends_rows() ? band + 1 : band);
    for (int r = 0; r < SUB_Y; ++r) {
      int row = band * SUB_Y + lead + r;
      float t = (float(lead + r) - picture.phase.y) / float(SUB_Y) - 1.0;
      if (uint(row - crop.y) < uint(crop.w)) {
        uvec4 texel = uvec4(0u);
        EACH_QUAD(convert_quad(x, row, t, texel))
      }
    }
  }
}
