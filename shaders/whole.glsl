// Samples a frame that was imported as one image. The driver reconstructs its chroma, and gives either Y, U and V
// (FETCH_WHOLE_YUV) or RGB (FETCH_WHOLE_RGB). Where Mesa emulates such an image on GL, only texture() in a fragment shader
// gives the right values, and textureSize() crashes llvmpipe.
#if defined(VULKAN)
SOURCE(0) uniform highp sampler2D plane0;
#elif defined(FETCH_WHOLE_YUV)
uniform highp __samplerExternal2DY2YEXT plane0;
#else
uniform highp samplerExternalOES plane0;
#endif

// Y, U, V and alpha, at coordinates that run from 0 to 1 over the frame.
vec4 whole_samples(vec2 at) {
#if defined(VULKAN)
  return textureLod(plane0, at, 0.0).gbra;
#elif defined(FETCH_WHOLE_YUV)
  return texture(plane0, at);
#else
  // Undoing the driver's matrix lets ours apply, with the adjustments.
  vec4 colour = texture(plane0, at);
  float luma = dot(colour.rgb, drivers_luma.rgb);
  return vec4(luma * drivers_luma.w + drivers_levels.z, (colour.br - luma) * drivers_levels.xy + drivers_levels.w, colour.a);
#endif
}

// The same, but beside padding the chroma comes from a little further in. The image has no mipmaps, so the lookup
// needs no derivatives.
vec4 whole_samples_without_padding(vec2 at) {
  vec4 samples = whole_samples(at);
  vec2 chroma_at = clamp(at, whole_chroma_limits.xy, whole_chroma_limits.zw);
  if (chroma_at != at) samples.yz = whole_samples(chroma_at).yz;
  return samples;
}

// The samples of one pixel, for a store that multiplies by 255, or for deeper samples by 65535.
vec4 whole_pixel(ivec2 pixel) {
  vec4 samples = clamp(whole_samples_without_padding((vec2(pixel) + 0.5) / vec2(scaled_size)), 0.0, 1.0);
  return Y.depth == 8 ? samples : samples * (float((1 << Y.depth) - 1) / 65535.0);
}
