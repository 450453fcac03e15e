// One pixel of a pass's result, for the compute and the fragment stage alike. Its source is the frame, or with
// FETCH_WORK what the first pass of scaling left.
#include "triangle.glsl"

#ifdef FETCH_WORK
#include "work.glsl"

vec4 source_pixel(ivec2 pixel) { return colour_of_codes(work_codes(pixel)); }
#else
#include "fetch.glsl"
#include "unpack.glsl"

// The planes are globals here, so there is nothing to hand on.
#define YUVGPU_PLANES 0
#define YUVGPU_PLANES_DECLARED int unused

float yuvgpu_code(YUVGPU_PLANES_DECLARED, int channel, ivec2 at) {
  Component component = Y;
  if (channel == YUVGPU_U) component = U;
  if (channel == YUVGPU_V) component = V;
  if (channel == YUVGPU_A) component = A;
  return fetch_code(component, at.x, at.y);
}

#include "picture.glsl"

// What yuvgpu_chroma() gives for bilinear chroma in a progressive frame, in two fetches.
vec2 gathered_chroma(ivec2 pixel) {
  vec2 last_sample = vec2(quotient(frame_size.x - 1, SUB_X), quotient(frame_size.y - 1, SUB_Y));
  vec2 position = clamp((vec2(pixel) - chroma_phase) / vec2(SUB_X, SUB_Y), vec2(0.0), last_sample);
  vec2 first = floor(position);
  vec2 t = position - first;
  vec4 u = gather_codes(U, first);
  vec4 v = gather_codes(V, first);
  vec4 rows = mix(vec4(u.x, v.x, u.z, v.z), vec4(u.y, v.y, u.w, v.w), t.x);
  return SUB_Y == 1 ? rows.xy : mix(rows.xy, rows.zw, t.y);
}

vec4 source_pixel(ivec2 pixel) {
  YuvgpuPicture picture = this_picture();
  vec2 chroma = picture.zero.yz;
  if (CHROMA_FILTER == YUVGPU_BILINEAR && FIELD == YUVGPU_PROGRESSIVE && can_gather(U)) {
    chroma = gathered_chroma(pixel);
  } else if (picture.has_chroma) {
    chroma = yuvgpu_chroma(YUVGPU_PLANES, picture, pixel);
  }
  return clamped(yuvgpu_colour(YUVGPU_PLANES, picture, pixel, chroma));
}
#endif

// Along an axis that is not scaled there is one tap, so its loop folds away.

// Column `x` of a row of the crop, after its width is scaled.
vec4 scaled_across(int x, int row) {
  Triangle shape = triangle(x, crop.z, scaled_size.x);
  int first = SCALES_WIDTH ? first_tap(shape) : x;
  int taps = SCALES_WIDTH ? last_tap(shape) + 1 - first : 1;
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int n = 0; n < taps; ++n) {
    float weight = SCALES_WIDTH ? tap_weight(shape, first + n) : 1.0;
    sum += weight * source_pixel(crop.xy + ivec2(first + n, row));
    total += weight;
  }
  return sum / total;
}

vec4 result_pixel(ivec2 at) {
  Triangle shape = triangle(at.y, crop.w, scaled_size.y);
  int first = SCALES_HEIGHT ? first_tap(shape) : at.y;
  int taps = SCALES_HEIGHT ? last_tap(shape) + 1 - first : 1;
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int n = 0; n < taps; ++n) {
    float weight = SCALES_HEIGHT ? tap_weight(shape, first + n) : 1.0;
    sum += weight * scaled_across(at.x, first + n);
    total += weight;
  }
  return sum / total;
}
