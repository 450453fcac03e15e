// Lets the texture unit filter. Each texel of a plane holds one 8-bit sample of each of its components.
#ifdef FETCH_EXTERNAL
#define Sampler samplerExternalOES
#else
#define Sampler sampler2D
#endif
SOURCE(0) uniform highp Sampler plane0;
SOURCE(1) uniform highp Sampler plane1;
SOURCE(2) uniform highp Sampler plane2;
SOURCE(3) uniform highp Sampler plane3;

vec4 filtered_texel(highp Sampler plane, vec2 at) {
  return texture(plane, CLAMPS_COORDINATES ? at / vec2(textureSize(plane, 0)) : at);
}

// From 0 to 1.
float filtered(Component component, vec2 at, vec4 limits) {
  vec4 texel;
  if (component.plane == 0) texel = filtered_texel(plane0, at);
  if (component.plane == 1) texel = filtered_texel(plane1, at);
  if (component.plane == 2) texel = filtered_texel(plane2, at);
  if (component.plane == 3) texel = filtered_texel(plane3, at);
  return texel[component.first_bit >> 3];
}
