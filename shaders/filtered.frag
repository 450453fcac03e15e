// Quality::display in the fragment stage, for planes that the texture unit can filter.
#define DRAWN
#include "interface.glsl"
#include "encode.glsl"
#include "texture_unit.glsl"
#include "display.glsl"
#include "fragment.glsl"

FIRST_LOCATION in vec4 coordinates;

void main() {
  read_parameters();
  store_fragment(display_pixel(coordinates.xy, coordinates.zw));
}
