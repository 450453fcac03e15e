// The deinterlacer in the fragment stage, for GL without compute.
#define DRAWN
#include "interface.glsl"
#include "deinterlace.glsl"

out uvec4 fragment;

void main() {
  read_parameters();
  ivec2 at = ivec2(gl_FragCoord.xy);
  bool is_kept = (at.y & 1) == shown_parity();
  fragment = as_stored(is_kept ? load(0, at.x, at.y) : missing_texel(load_around(at.x, at.y)));
}
