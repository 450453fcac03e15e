// Quality::display in the fragment stage, for a frame that was imported whole.
#define DRAWN
#define READS_WHOLE_FRAME
#include "interface.glsl"
#include "encode.glsl"
#include "whole.glsl"
#include "display.glsl"
#include "fragment.glsl"

FIRST_LOCATION in vec4 coordinates;

void main() {
  read_parameters();
  store_fragment(display_pixel(coordinates.xy, coordinates.zw));
}
