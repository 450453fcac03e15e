// One triangle that covers the viewport. It also gives display.glsl its coordinates, so that a fragment need not
// work them out.
precision highp float;
precision highp int;
#include "shared/kernel_enums.inc"
#include "block.glsl"

#ifdef VULKAN
#define gl_VertexID gl_VertexIndex
layout(location = 0)
#endif
out vec4 coordinates;

void main() {
  vec2 fraction = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
  gl_Position = vec4(2.0 * fraction - 1.0, 0.0, 1.0);
  vec2 luma_at = block.luma_start.xy + fraction.x * block.luma_steps.xy + fraction.y * block.luma_steps.zw;
  coordinates = vec4(luma_at, luma_at * block.chroma_of_luma.xy + block.chroma_of_luma.zw);
}
