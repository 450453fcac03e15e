// The general kernel: a pixel for each invocation, of any format, scaled or not.
#include "interface.glsl"
#include "encode.glsl"
#include "result.glsl"
#include "store.glsl"

void main() {
  read_parameters();
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  if (all(lessThan(at, scaled_size))) store(at, result_pixel(at));
}
