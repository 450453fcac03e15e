// Reads what the first pass of scaling left: a texture of four integer codes for each pixel.
SOURCE(0) uniform highp usampler2D plane0;

vec4 work_codes(ivec2 pixel) { return vec4(ivec4(texelFetch(plane0, pixel, 0))); }

// Any weighted mean of codes can be taken first, as this is linear.
vec4 colour_of_codes(vec4 codes) {
  if (CONVERTS_COLOUR) return codes * (1.0 / FINE_CODE_OF_ONE);
  return UNCLAMPED ? from_wide_gamut(codes) : codes * (1.0 / 65535.0);
}
