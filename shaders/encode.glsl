// From a colour to what a destination holds, and from a pixel of the result to its place there.

const float WIDE_GAMUT_ZERO = 32768.0;
const float WIDE_GAMUT_ONE = 8192.0;

vec4 from_wide_gamut(vec4 codes) { return (codes - WIDE_GAMUT_ZERO) * (1.0 / WIDE_GAMUT_ONE); }

// Any rotation and flip is a transposition followed by mirrors.
ivec2 direction() { return ivec2(MIRROR_X ? -1 : 1, MIRROR_Y ? -1 : 1); }
ivec2 transposed(ivec2 pixel) { return TRANSPOSE ? pixel.yx : pixel; }
ivec2 place_of(ivec2 pixel) { return origin + direction() * transposed(pixel); }
ivec2 pixel_at(ivec2 place) { return transposed(direction() * (place - origin)); }

// Every kernel passes each R'G'B' pixel through here on its way to the store layer.
// GL is spared the text of the colour stage where it is not used, since compiling it would delay the first frame.
#if defined(VULKAN) || defined(FINISHES_PIXELS)
#include "light.glsl"
#else
vec4 finish_pixel(vec4 colour, ivec2 pixel) { return colour; }
#endif

vec4 clamped_result(vec4 colour) { return KEEPS_LIGHT ? colour : clamped(colour); }

// A format without alpha is opaque exactly, whatever scaling has added up.
vec4 in_stored_order(vec4 colour) {
  if (A.depth == 0) colour.a = 1.0;
  return SWAP_RED_BLUE ? colour.bgra : colour;
}

// For a destination that converts by itself. The specifications let it round either way, so it gets a value that
// needs no rounding.
vec4 as_normalised(vec4 colour) {
  colour = in_stored_order(colour);
  if (ENCODING == HALF) return clamped_result(colour);
  if (STORES_ROUND_TO_NEAREST) return colour;
  float top = ENCODING == UNORM8 ? 255.0 : 65535.0;
  return roundEven(clamp(colour, 0.0, 1.0) * top) * (1.0 / top);
}

uint as_word(vec4 colour) {
  uvec4 codes = codes_in_low_bits(clamp(in_stored_order(colour), 0.0, 1.0), 255.0);
  uint alpha = A.depth == 0 ? 0xff000000u : codes.a << 24;
  return (A.depth == 0 ? codes.r : codes.r & 255u) | codes.g << 8 | codes.b << 16 | alpha;
}

// Four 16-bit channels.
uvec4 as_codes16(vec4 colour) {
  colour = clamped_result(in_stored_order(colour));
#if defined(GL_ES) || __VERSION__ >= 420
  if (ENCODING == HALF) {
    uvec2 pairs = uvec2(packHalf2x16(colour.rg), packHalf2x16(colour.ba));
    return uvec4(pairs.x & 0xffffu, pairs.x >> 16, pairs.y & 0xffffu, pairs.y >> 16);
  }
#endif
  if (ENCODING == WIDE_GAMUT16) colour = (colour * WIDE_GAMUT_ONE + WIDE_GAMUT_ZERO) * (1.0 / 65535.0);
  return codes_in_low_bits(colour, 65535.0) & 0xffffu;
}

// The colour stage magnifies errors, so the picture that it reads after scaling is kept in 24 bits.
const float FINE_CODE_OF_ONE = 16777216.0;

// For an integer image.
#ifdef STORE_CODES32
uvec4 as_codes(vec4 colour) { return uvec4(ivec4(clamp(in_stored_order(colour), 0.0, 1.0) * FINE_CODE_OF_ONE)); }
#else
uvec4 as_codes(vec4 colour) { return as_codes16(colour); }
#endif

uvec2 as_two_words(vec4 colour) {
  uvec4 codes = as_codes16(colour);
  return codes.rb | codes.ga << 16;
}
