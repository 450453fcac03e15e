// Reads what an earlier pass of scaling left: a texture of four integer codes for each pixel.
SOURCE(0) uniform highp usampler2D plane0;

vec4 work_codes(ivec2 pixel) { return vec4(ivec4(texelFetch(plane0, pixel, 0))); }

// Any weighted mean of codes can be taken first, as this is linear.
vec4 colour_of_codes(vec4 codes) {
  if (WORK_ENCODING == FINE32) return codes * (1.0 / FINE_CODE_OF_ONE);
  return WORK_ENCODING == WIDE_GAMUT16 ? from_wide_gamut(codes) : codes * (1.0 / 65535.0);
}
