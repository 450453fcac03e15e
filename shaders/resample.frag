// Scaling with any scaler and region in the fragment stage.
#define DRAWN
#include "interface.glsl"
#include "encode.glsl"
#include "resample.glsl"
#include "fragment.glsl"
#include "unused_coordinates.glsl"

void main() {
  read_parameters();
  store_fragment(resampled_pixel(pixel_at(ivec2(gl_FragCoord.xy))));
}
