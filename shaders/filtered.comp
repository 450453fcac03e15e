// Quality::display in the compute stage, for planes that the texture unit can filter.
#include "interface.glsl"
#include "encode.glsl"
#include "texture_unit.glsl"
#include "display.glsl"
#include "store.glsl"

void main() {
  read_parameters();
  ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
  if (any(greaterThanEqual(pixel, scaled_size))) return;
  vec2 luma_at = luma_start.xy + (vec2(pixel) + 0.5) * luma_start.zw * luma_steps.xw;
  store(pixel, display_pixel(luma_at, chroma_coordinates(luma_at)));
}
