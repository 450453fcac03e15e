// One colour, for a bar that is blended, which a clear cannot do.
#define DRAWN
#include "interface.glsl"
#include "unused_coordinates.glsl"

#ifdef VULKAN
layout(location = 0)
#endif
out vec4 fragment;

void main() { fragment = given.fill_colour; }
