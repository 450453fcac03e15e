// Scaling with any scaler and region in the compute stage.
#include "interface.glsl"
#include "encode.glsl"
#include "resample.glsl"
#include "store.glsl"

#ifdef FETCH_WORK
// Such a pass scales one axis. An invocation makes a run of pixels along it, which share most of their taps, in a few
// neighbouring lines, which share all their weights.
const int AXIS = SCALES_WIDTH ? 0 : 1;

ivec2 pixel_of(int along, int line) { return SCALES_WIDTH ? ivec2(along, line) : ivec2(line, along); }

void store_inside(ivec2 pixel, vec4 colour) {
  if (all(lessThan(pixel, scaled_size))) store(pixel, colour);
}

// What goes into the sums. Codes can be added as they are, unless their colour is to be multiplied by alpha first.
vec4 summand(ivec2 pixel) { return MULTIPLIES_BY_ALPHA ? tapped_pixel(pixel) : work_codes(crop.xy + pixel); }

vec4 result_of(vec4 sum, float total_weight) {
  vec4 mean = mean_of(sum, total_weight);
  return finished_mean(MULTIPLIES_BY_ALPHA ? mean : colour_of_codes(mean));
}

#define FOR_EACH_PIXEL(statement) UNROLLED_FOR(n, RUN_PIXELS, statement)
#define FOR_EACH_LINE(statement) UNROLLED_FOR(line, RUN_LINES, statement)
#define SUM(n) sums[line * RUN_PIXELS + (n) % RUN_PIXELS]

void main() {
  read_parameters();
  ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * pixel_of(RUN_PIXELS, RUN_LINES);
  if (any(greaterThanEqual(corner, scaled_size))) return;
  int start = corner[AXIS];
  int first_line = corner[1 - AXIS];
  int last_line = scaled_size[1 - AXIS] - 1;

  Taps taps[ARRAY_LENGTH(RUN_PIXELS, MAX_RUN_PIXELS)];
  float totals[ARRAY_LENGTH(RUN_PIXELS, MAX_RUN_PIXELS)];
  vec4 sums[ARRAY_LENGTH(RUN_PIXELS * RUN_LINES, MAX_RUN_PIXELS * MAX_RUN_LINES)];
  FOR_EACH_PIXEL(taps[n] = taps_of(start + n, AXIS); totals[n] = 0.0)
  FOR_EACH_LINE(FOR_EACH_PIXEL(SUM(n) = vec4(0.0)))

  for (int tap = taps[0].first; tap <= taps[RUN_PIXELS - 1].last; ++tap) {
    float weights[ARRAY_LENGTH(RUN_PIXELS, MAX_RUN_PIXELS)];
    FOR_EACH_PIXEL(weights[n] = weight_of(taps[n], tap); totals[n] += weights[n])
    FOR_EACH_LINE(vec4 value = summand(pixel_of(tap, min(first_line + line, last_line)));
                  FOR_EACH_PIXEL(SUM(n) += weights[n] * value))
  }
  FOR_EACH_LINE(FOR_EACH_PIXEL(SUM(n) = result_of(SUM(n), totals[n])))

  if (WIDE_STORES) {  // A run is then four pixels of a row.
    FOR_EACH_LINE(if (first_line + line <= last_line) store_four(corner + pixel_of(0, line), mat4(SUM(0), SUM(1), SUM(2), SUM(3))))
  } else {
    FOR_EACH_LINE(FOR_EACH_PIXEL(store_inside(corner + pixel_of(n, line), SUM(n))))
  }
}
#else
void main() {
  read_parameters();
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  if (all(lessThan(at, scaled_size))) store(at, resampled_pixel(at));
}
#endif
