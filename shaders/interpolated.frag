// Quality::display in the fragment stage, for planes that the texture unit cannot filter. The shader weighs the samples.
#define DRAWN
#include "interface.glsl"
#include "encode.glsl"
#include "fetch.glsl"
#include "unpack.glsl"
#include "bilinear.glsl"

// From 0 to 1.
float filtered(Component component, vec2 at, vec4 limits) {
  ivec2 last_sample = ivec2(ceil(limits.zw - 0.5));
  float code = can_gather(component) ? gathered_bilinear(component, at - 0.5) : fetched_bilinear(component, at - 0.5, last_sample);
  return code * (1.0 / float((1 << component.depth) - 1));
}

#include "display.glsl"
#include "fragment.glsl"

FIRST_LOCATION in vec4 coordinates;

void main() {
  read_parameters();
  store_fragment(display_pixel(coordinates.xy, coordinates.zw));
}
