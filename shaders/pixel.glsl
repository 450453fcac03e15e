// One pixel of the picture, for any format, filter, field order and encoding.
#include "fetch.glsl"
#include "samples.glsl"

vec2 chroma_at(ivec2 pixel) {
  ivec2 samples = ivec2(quotient(picture.size.x + SUB_X - 1, SUB_X), quotient(picture.size.y + SUB_Y - 1, SUB_Y));
  int fields = FIELD == YUVGPU_PROGRESSIVE ? 1 : 2;
  YuvgpuTaps across = yuvgpu_taps(pixel.x, samples.x, SUB_X, picture.phase.x, 1, CHROMA_FILTER);
  YuvgpuTaps down = yuvgpu_taps(pixel.y, samples.y, SUB_Y, picture.phase.y, fields, CHROMA_FILTER);
  vec2 sum = vec2(0.0);
  for (int j = 0; j < yuvgpu_tap_count(CHROMA_FILTER, SUB_Y); ++j) {
    int row = yuvgpu_stored_row(down.index[j], samples.y, FIELD);
    vec2 line = vec2(0.0);
    UNROLL for (int i = 0; i < yuvgpu_tap_count(CHROMA_FILTER, SUB_X); ++i) {
      vec2 codes = vec2(fetch_code(U, across.index[i], row), fetch_code(V, across.index[i], row));
      line += across.weight[i] * (codes - picture.zero.yz);
    }
    sum += down.weight[j] * line;
  }
  return sum * picture.scale.yz;
}

// Not yet clamped.
vec4 convert_pixel(ivec2 pixel) {
  int row = yuvgpu_stored_row(pixel.y, picture.size.y, FIELD);
  float y = (float(fetch_code(Y, pixel.x, row)) - picture.zero.x) * picture.scale.x;
  vec2 uv = vec2(0.0);
  float alpha = 1.0;
  if (U != 0) uv = chroma_at(pixel);
  if (A != 0) alpha = float(fetch_code(A, pixel.x, row)) / float((1 << byte_of(A, 3)) - 1);
  return vec4(yuvgpu_to_rgb(picture, flag(CONSTANT_LUMINANCE), y, uv), alpha);
}
