// The general kernel as a fragment shader, for GL without compute and for a host's framebuffers. It draws into a
// normalised or float attachment (STORE_IMAGE), or into one of four 16-bit integers (STORE_CODES16).
#include "interface.glsl"
#include "encode.glsl"
#include "result.glsl"

#ifdef STORE_CODES16
out uvec4 fragment;

void main() {
  read_parameters();
  fragment = as_codes16(result_pixel(pixel_at(ivec2(gl_FragCoord.xy))));
}
#else
out vec4 fragment;

// The light that sRGB encodes as this signal.
float srgb_light(float signal) { return signal <= 0.04045 ? signal / 12.92 : pow((signal + 0.055) / 1.055, 2.4); }

void main() {
  read_parameters();
  fragment = as_normalised(result_pixel(pixel_at(ivec2(gl_FragCoord.xy))));
  if (UNDO_SRGB) fragment.rgb = vec3(srgb_light(fragment.r), srgb_light(fragment.g), srgb_light(fragment.b));
}
#endif
