// The second pass of scaling: scales the height of what the first left, and turns it.
#include "interface.glsl"
#include "resample.glsl"
#include "store.glsl"

layout(SOURCE(0), std430) readonly restrict buffer Rows { uvec2 rows[]; };

void main() {
  read_parameters();
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  if (any(greaterThanEqual(at, scaled_size))) return;
  Triangle shape = triangle(at.y, crop.w, scaled_size.y);
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int tap = shape.first; tap <= shape.last; ++tap) {
    uvec2 halves = rows[tap * scaled_size.x + at.x];
    sum += tap_weight(shape, tap) * vec4(unpackSnorm2x16(halves.x), unpackSnorm2x16(halves.y));
    total += tap_weight(shape, tap);
  }
  store(at, sum * (PASS_RANGE / total));
}
