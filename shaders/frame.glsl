// The frame, in the terms of the maths that sample.glsl shares with the kernels.
#include "chroma.glsl"
#include "colour.glsl"

// A chroma code is neutral at half its range. B and R start from black, as G does.
vec2 neutral_chroma() {
  if (MATRIX_KIND == YUVGPU_GBR) return luma_range.x * vec2(1 << U.depth, 1 << V.depth) / float(1 << Y.depth);
  return vec2((1 << U.depth) >> 1, (1 << V.depth) >> 1);
}

float opaque_code() { return float((1 << A.depth) - 1); }

YuvgpuPicture this_picture() {
  return YuvgpuPicture(vec3(luma_range.x, neutral_chroma()), vec3(luma_range.y, chroma_scale), chroma_phase, gains, frame_size,
                       ivec2(SUB_X, SUB_Y), CHROMA_FILTER, FIELD, MATRIX_KIND, U.depth != 0, opaque_code());
}
