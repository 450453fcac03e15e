// One pixel of a pass's result, for the compute and the fragment stage alike. Its source is the frame, or with
// FETCH_WORK what the first pass of scaling left.
#include "triangle.glsl"

#ifdef FETCH_WORK
#include "work.glsl"

vec4 source_pixel(ivec2 pixel) { return colour_of_codes(work_codes(pixel)); }
#else
#include "frame.glsl"
#include "fetch.glsl"
#include "unpack.glsl"
#include "bilinear.glsl"

// The planes are globals here, so there is nothing to hand on.
#define YUVGPU_PLANES 0
#define YUVGPU_PLANES_DECLARED int unused

float yuvgpu_code(YUVGPU_PLANES_DECLARED, int channel, ivec2 at) {
  Component component = Y;
  if (channel == YUVGPU_U) component = U;
  if (channel == YUVGPU_V) component = V;
  if (channel == YUVGPU_A) component = A;
  if (SKIPS_FIRST_CHROMA && (channel == YUVGPU_U || channel == YUVGPU_V))
    at = max(at, first_chroma + ivec2(0, FIELD == YUVGPU_PROGRESSIVE ? 0 : at.y & 1));
  return fetch_code(component, at.x, at.y);
}

#include "picture.glsl"

vec4 source_pixel(ivec2 pixel) {
  YuvgpuPicture picture = this_picture();
  vec2 chroma = picture.zero.yz;
  if (CHROMA_FILTER == YUVGPU_BILINEAR && FIELD == YUVGPU_PROGRESSIVE && can_gather(U)) {
    // This is what yuvgpu_chroma() gives, in two fetches.
    vec2 last_sample = vec2(quotient(frame_size.x - 1, SUB_X), quotient(frame_size.y - 1, SUB_Y));
    vec2 position = clamp((vec2(pixel) - chroma_phase) / vec2(SUB_X, SUB_Y), SKIPS_FIRST_CHROMA ? vec2(first_chroma) : vec2(0.0), last_sample);
    chroma = vec2(gathered_bilinear(U, position), gathered_bilinear(V, position));
  } else if (picture.has_chroma) {
    chroma = yuvgpu_chroma(YUVGPU_PLANES, picture, pixel);
  }
  return clamped(yuvgpu_colour(YUVGPU_PLANES, picture, pixel, chroma));
}
#endif

// Along an axis that is not scaled there is one tap, and along one that grows there are two, so those loops fold away.
int tap_count(Triangle shape, int first, bool scales) { return !scales ? 1 : ONLY_ENLARGES ? 2 : last_tap(shape) + 1 - first; }

// With a fixed count, a tap may lie past the line. Repeating the last pixel then gives what dropping the tap would.
int tap_position(Triangle shape, int tap) { return ONLY_ENLARGES ? min(tap, shape.last_pixel) : tap; }

// Column `x` of a row of the crop, after its width is scaled.
vec4 scaled_across(int x, int row) {
  Triangle shape = triangle(x, crop.z, scaled_size.x);
  int first = SCALES_WIDTH ? first_tap(shape) : x;
  int taps = tap_count(shape, first, SCALES_WIDTH);
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int n = 0; n < taps; ++n) {
    float weight = SCALES_WIDTH ? tap_weight(shape, first + n) : 1.0;
    sum += weight * source_pixel(crop.xy + ivec2(tap_position(shape, first + n), row));
    total += weight;
  }
  return sum * (1.0 / total);
}

vec4 result_pixel(ivec2 at) {
  Triangle shape = triangle(at.y, crop.w, scaled_size.y);
  int first = SCALES_HEIGHT ? first_tap(shape) : at.y;
  int taps = tap_count(shape, first, SCALES_HEIGHT);
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int n = 0; n < taps; ++n) {
    float weight = SCALES_HEIGHT ? tap_weight(shape, first + n) : 1.0;
    sum += weight * scaled_across(at.x, tap_position(shape, first + n));
    total += weight;
  }
  return sum * (1.0 / total);
}
