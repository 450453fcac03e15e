// One pixel of what a pass reads: the frame, or with FETCH_WORK what an earlier pass of scaling left.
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
  if (SKIPS_FIRST_CHROMA && (channel == YUVGPU_U || channel == YUVGPU_V)) {
    at = max(at, first_chroma + ivec2(0, FIELD == YUVGPU_PROGRESSIVE ? 0 : at.y & 1));
    // A field that has no visible row of chroma takes the other's.
    if (FIELD != YUVGPU_PROGRESSIVE) at.y = min(at.y, quotient(frame_size.y - 1, SUB_Y));
  }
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
