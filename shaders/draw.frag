// The general kernel as a fragment shader, for GL without compute and for a host's framebuffers and render passes.
#define DRAWN
#include "interface.glsl"
#include "encode.glsl"
#include "result.glsl"
#include "fragment.glsl"

#ifdef VULKAN
// This kernel goes by gl_FragCoord, but Vulkan warns of a vertex output that has no input to match it.
FIRST_LOCATION in vec4 coordinates;
#endif

void main() {
  read_parameters();
  store_fragment(result_pixel(pixel_at(ivec2(gl_FragCoord.xy))));
}
