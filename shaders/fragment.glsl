// The store layer of the fragment shaders. It draws into a normalised or float attachment (STORE_IMAGE), or into one of
// four integers (STORE_CODES16 and STORE_CODES32).
#ifdef VULKAN
#define FIRST_LOCATION layout(location = 0)
#else
#define FIRST_LOCATION
#endif

#ifdef STORE_IMAGE
FIRST_LOCATION out vec4 fragment;

// The light that sRGB encodes as this signal.
float srgb_light(float signal) { return signal <= 0.04045 ? signal / 12.92 : pow((signal + 0.055) / 1.055, 2.4); }

void store_fragment(vec4 colour) {
  colour = finish_pixel(colour, pixel_at(ivec2(gl_FragCoord.xy)));
  fragment = as_normalised(colour);
  // This costs no more than writing a 1, and so a picture can fade with the same shader.
  if (is_opaque()) fragment.a = opacity;
  // The attachment would clamp only after the multiplication by alpha, and that alpha is not to be rounded.
  if (BLENDS && ENCODING != HALF) fragment.rgb = clamp(fragment.rgb, 0.0, 1.0);
  if (BLENDS && !is_opaque()) fragment.a = colour.a;
  if (UNDO_SRGB) fragment.rgb = vec3(srgb_light(fragment.r), srgb_light(fragment.g), srgb_light(fragment.b));
  if (BLENDS) fragment.rgb *= fragment.a;
}
#else
FIRST_LOCATION out uvec4 fragment;

void store_fragment(vec4 colour) { fragment = as_codes(finish_pixel(colour, pixel_at(ivec2(gl_FragCoord.xy)))); }
#endif
