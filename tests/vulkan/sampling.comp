#version 450
// A host's shader, which samples three or four planes with our include.
#extension GL_GOOGLE_include_directive : require
#include "yuvgpu/sample.glsl"

layout(binding = 0) uniform sampler2D planes[4];
layout(binding = 1, rgba8) uniform writeonly image2D result;
layout(push_constant) uniform Given { YuvgpuSampling sampling; int passed_planes; };

void main() {
  vec2 uv = (vec2(gl_GlobalInvocationID.xy) + 0.5) / vec2(imageSize(result));
  vec4 colour;
  if (passed_planes == 4) colour = yuvgpu_sample(planes[0], planes[1], planes[2], planes[3], sampling, uv);
  else colour = yuvgpu_sample(planes[0], planes[1], planes[2], sampling, uv);
  imageStore(result, ivec2(gl_GlobalInvocationID.xy), colour);
}
