// Scaling with any scaler and region in the compute stage.
#include "interface.glsl"
#include "encode.glsl"
#include "resample.glsl"
#include "store.glsl"

#ifdef FETCH_WORK
// Such a pass scales one axis. An invocation makes a run of pixels along it, which share most of their taps, in a few
// neighbouring lines, which share all their weights.
const int AXIS = SCALES_WIDTH ? 0 : 1;
const int SUMS = RUN_PIXELS * RUN_LINES;

ivec2 pixel_of(int along, int line) { return SCALES_WIDTH ? ivec2(along, line) : ivec2(line, along); }

void store_inside(ivec2 pixel, vec4 colour) {
  if (all(lessThan(pixel, scaled_size))) store(pixel, colour);
}

void main() {
  read_parameters();
  ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * pixel_of(RUN_PIXELS, RUN_LINES);
  if (any(greaterThanEqual(corner, scaled_size))) return;
  int start = corner[AXIS];
  int first_line = corner[1 - AXIS];
  int last_line = scaled_size[1 - AXIS] - 1;

  Taps taps[ARRAY_LENGTH(RUN_PIXELS, MAX_SUMS)];
  float totals[ARRAY_LENGTH(RUN_PIXELS, MAX_SUMS)];
  vec4 sums[ARRAY_LENGTH(SUMS, MAX_SUMS)];
  UNROLLED_FOR(n, RUN_PIXELS, taps[n] = taps_of(start + n, AXIS); totals[n] = 0.0)
  UNROLLED_FOR(n, SUMS, sums[n] = vec4(0.0))

  for (int tap = taps[0].first; tap <= taps[RUN_PIXELS - 1].last; ++tap) {
    float weights[ARRAY_LENGTH(RUN_PIXELS, MAX_SUMS)];
    vec4 colours[ARRAY_LENGTH(RUN_LINES, MAX_SUMS)];
    UNROLLED_FOR(n, RUN_LINES, colours[n] = tapped_pixel(pixel_of(tap, min(first_line + n, last_line))))
    UNROLLED_FOR(n, RUN_PIXELS, weights[n] = weight_of(taps[n], tap); totals[n] += weights[n])
    UNROLLED_FOR(n, SUMS, sums[n] += weights[n % RUN_PIXELS] * colours[n / RUN_PIXELS])
  }
  UNROLLED_FOR(n, SUMS, store_inside(corner + pixel_of(n % RUN_PIXELS, n / RUN_PIXELS), mean_of(sums[n], totals[n % RUN_PIXELS])))
}
#else
void main() {
  read_parameters();
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  if (all(lessThan(at, scaled_size))) store(at, resampled_pixel(at));
}
#endif
