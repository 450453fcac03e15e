// Copies the samples of a frame that was imported whole into an ordinary image, which any kernel can read.
#include "interface.glsl"
#include "encode.glsl"
#include "whole.glsl"
#include "store.glsl"

void main() {
  read_parameters();
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  if (all(lessThan(at, scaled_size))) store_finished(at, whole_pixel(at));
}
