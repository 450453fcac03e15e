// One pixel of a pass's result, for the compute and the fragment stage alike. It may be scaled by the triangle filter.
#include "triangle.glsl"
#include "source.glsl"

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
