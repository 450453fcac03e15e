#version 450

// gl_chequerboard.cpp has the same for OpenGL.

layout(binding = 0) uniform sampler2D picture;
// A rectangle is x, y, width and height, in pixels.
layout(push_constant) uniform Patch {
  ivec4 from;
  ivec4 to;
  int side;
};
layout(location = 0) out vec4 result;

void main() {
  vec2 place = gl_FragCoord.xy;
  vec4 colour = texelFetch(picture, from.xy + ivec2((place - vec2(to.xy)) * vec2(from.zw) / vec2(to.zw)), 0);
  ivec2 square = ivec2(place) / side;
  float grey = ((square.x + square.y) & 1) == 0 ? 0.6 : 0.4;
  result = vec4(mix(vec3(grey), colour.rgb, colour.a), 1.0);
}
