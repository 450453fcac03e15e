// The general kernel as a fragment shader, for GL without compute and for a host's framebuffers and render passes.
#define DRAWN
#include "interface.glsl"
#include "encode.glsl"
#include "result.glsl"
#include "fragment.glsl"
#include "unused_coordinates.glsl"

void main() {
  read_parameters();
  store_fragment(result_pixel(pixel_at(ivec2(gl_FragCoord.xy))));
}
