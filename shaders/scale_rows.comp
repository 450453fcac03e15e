// The first pass of scaling: converts the crop and scales its width.
#include "interface.glsl"
#include "pixel.glsl"
#include "resample.glsl"
#include "store.glsl"

void main() {
  read_parameters();
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  if (at.x >= scaled_size.x || at.y >= crop.w) return;
  Triangle shape = triangle(at.x, crop.z, scaled_size.x);
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int tap = shape.first; tap <= shape.last; ++tap) {
    sum += tap_weight(shape, tap) * clamped(convert_pixel(crop.xy + ivec2(tap, at.y)));
    total += tap_weight(shape, tap);
  }
  store(at, sum / total);
}
