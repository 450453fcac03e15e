// Reads RGB for to_yuv.comp, and undoes the matrix that colour.glsl applies.

SOURCE(0) uniform highp sampler2D plane0;

// The worth of 1.0 in what source_colour() gives.
float source_top() { return ENCODING == UNORM8 ? 255.0 : ENCODING == UNORM16 ? 65535.0 : 1.0; }

// For a texture that decodes sRGB and cannot be told not to. Rounding then finds the stored code again.
vec3 srgb_encoded(vec3 light) {
  return mix(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, 12.92 * light, lessThanEqual(light, vec3(0.0031308)));
}

vec4 source_colour(ivec2 pixel) {
  if (MIRROR_X) pixel.x = frame_size.x - 1 - pixel.x;
  if (MIRROR_Y) pixel.y = frame_size.y - 1 - pixel.y;
  vec4 texel = texelFetch(plane0, pixel, 0);
  if (SWAP_RED_BLUE) texel = texel.bgra;
  if (ENCODING == HALF) return clamp(texel, 0.0, 1.0);
  if (UNDO_SRGB) return roundEven(vec4(srgb_encoded(texel.rgb), texel.a) * 255.0);
  return codes_of_texel(texel, source_top());
}

// Luma and alpha as codes, and between them B' - Y' and R' - Y' on the scale that chroma_codes() expects.
vec4 source_pixel(ivec2 pixel) {
  vec4 colour = source_colour(pixel);
  float luma;
  vec2 difference;
  if (MATRIX_KIND == YUVGPU_CONSTANT_LUMINANCE) {
    vec3 rgb = colour.rgb / source_top();
    vec2 k = YUVGPU_BT2020_KR_KB;
    luma = yuvgpu_encode(k.x * yuvgpu_linearise(rgb.r) + (1.0 - k.x - k.y) * yuvgpu_linearise(rgb.g) + k.y * yuvgpu_linearise(rgb.b));
    difference = (rgb.br - luma) / vec2(rgb.b <= luma ? gains.z : gains.w, rgb.r <= luma ? gains.x : gains.y);
    luma *= source_top();
  } else if (MATRIX_KIND == YUVGPU_YCGCO) {
    luma = dot(colour.rgb, vec3(0.25, 0.5, 0.25));
    difference = vec2(colour.g - luma, 0.5 * (colour.r - colour.b)) / source_top();
  } else if (MATRIX_KIND == YUVGPU_GBR) {
    luma = colour.g;
    difference = colour.br / source_top();
  } else {
    // The gains of V on red and of U on blue are 2 (1 - Kr) and 2 (1 - Kb).
    vec2 k = 1.0 - 0.5 * gains.xw;
    luma = dot(colour.rgb, vec3(k.x, 1.0 - k.x - k.y, k.y));
    difference = colour.br - luma;
  }
  float luma_code = luma * (1.0 / (luma_range.y * source_top())) + luma_range.x;
  return vec4(luma_code, difference, colour.a * (float((1 << A.depth) - 1) / source_top()));
}

// Only chroma can leave its range: in full range by half a code, and where a cubic overshoots.
vec2 chroma_codes(vec2 difference) {
  vec2 worth = MATRIX_KIND == YUVGPU_COLOUR_DIFFERENCES ? chroma_scale * gains.wx * source_top() : chroma_scale;
  float neutral = MATRIX_KIND == YUVGPU_GBR ? luma_range.x : float((1 << U.depth) >> 1);
  return clamp(difference * (1.0 / worth) + neutral, 0.0, float((1 << U.depth) - 1));
}
