// The general kernel: a pixel for each invocation.
#include "interface.glsl"
#include "pixel.glsl"
#include "store.glsl"

void main() {
  read_parameters();
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  if (all(lessThan(at, crop.zw))) store(crop.xy + at, convert_pixel(crop.xy + at));
}
