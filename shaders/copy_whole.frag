// As copy_whole.comp, for GL.
#define DRAWN
#include "interface.glsl"
#include "encode.glsl"
#include "whole.glsl"

#ifdef STORE_IMAGE
out vec4 fragment;
#define ENCODED as_normalised
#else
out uvec4 fragment;
#define ENCODED as_codes
#endif

void main() {
  read_parameters();
  fragment = ENCODED(whole_pixel(ivec2(gl_FragCoord.xy)));
}
